/** Runs on the manual's search page. It lists the sections that contain every word of the query, best first. */

const MOST_RESULTS = 30;
/** A word in a heading counts as much as this many occurrences in the text. */
const HEADING_WEIGHT = 8;
/** How many characters of an excerpt come before and after the first match. */
const EXCERPT = { before: 120, after: 160 };

const field = document.querySelector("input[type=search]");
const status = document.querySelector("main [role=status]");
const list = document.querySelector(".results");

/** Ignores case and accents, so that "schrodinger" finds "Schrödinger". Positions in the text stay the same. */
const simplified = (text) => text.toLowerCase().replace(/[à-ÿ]/g, (letter) => letter.normalize("NFD")[0]);

const element = (name, properties, ...children) => {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
};

/** Drops a common ending, so that "constraints" and "constrained" both find "constraint". */
const stemOf = (word) => (/^[a-z]{5,}$/.test(word) ? word.replace(/(ies|ing|ed|s)$/, "") : word);

/** Matches where a word of the text begins with `word`. A word of one or two letters must match a whole word. */
function patternOf(word) {
  const escaped = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`(?<![a-z])${escaped}${word.length < 3 ? "(?![a-z])" : ""}`, "g");
}

const countIn = (text, word) => simplified(text).match(patternOf(word))?.length ?? 0;

/** Returns 0 if the section lacks one of the words. */
function scoreOf({ page, heading, text }, words) {
  const scores = words.map(
    (word) =>
      HEADING_WEIGHT * Math.sign(countIn(heading, word)) +
      Math.sign(countIn(page, word)) +
      Math.min(countIn(text, word), HEADING_WEIGHT / 2),
  );
  const hasPhrase = words.length > 1 && simplified(`${heading} ${text}`).includes(words.join(" "));
  return scores.includes(0) ? 0 : scores.reduce((a, b) => a + b) + HEADING_WEIGHT * hasPhrase;
}

/** Shows the surroundings of the first match, within its paragraph or table row. */
function excerptOf(section, words) {
  const match = [words.join(" "), ...words].find((word) => countIn(section, word) > 0) ?? "";
  const text = section.split("\n").find((line) => !match || countIn(line, match) > 0);
  const start = match ? simplified(text).search(patternOf(match)) : 0;
  const end = start + match.length;
  const before = text.slice(Math.max(start - EXCERPT.before, 0), start);
  const after = text.slice(end, end + EXCERPT.after);
  return [
    start > EXCERPT.before ? before.replace(/^\S*/, "…") : before,
    element("mark", {}, text.slice(start, end)),
    end + EXCERPT.after < text.length ? after.replace(/\S*$/, "…") : after,
  ];
}

function showResults(sections) {
  const words = simplified(field.value)
    .split(/[\s-]+/)
    .filter(Boolean)
    .map(stemOf);
  const found = (words.length > 0 ? sections : [])
    .map((section) => ({ ...section, score: scoreOf(section, words) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  if (words.length === 0) status.textContent = "Type a word into the search field.";
  else if (found.length === 0) status.textContent = "No section matches. Try other words, or look in the glossary.";
  else status.textContent = `${found.length} ${found.length > 1 ? "sections match" : "section matches"}.`;
  list.replaceChildren(
    ...found.slice(0, MOST_RESULTS).map(({ address, page, heading, text }) => {
      const link = element("a", { href: address }, page === heading ? page : `${page} › ${heading}`);
      return element("li", {}, link, element("p", {}, ...excerptOf(text, words)));
    }),
  );
}

field.value = new URLSearchParams(location.search).get("q") ?? "";
try {
  const sections = await (await fetch("search-index.json")).json();
  showResults(sections);
  field.addEventListener("input", () => {
    history.replaceState(null, "", `?${new URLSearchParams({ q: field.value })}`);
    showResults(sections);
  });
} catch {
  status.textContent = "The search index could not be loaded. Check your connection, and reload the page.";
}
