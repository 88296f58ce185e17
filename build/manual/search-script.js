/** Runs on the manual's search page. It lists the sections that contain every word of the query, best first. */

const MOST_RESULTS = 30;
/** A word in a heading counts as much as this many occurrences in the text. */
const HEADING_WEIGHT = 8;
/** How many characters of an excerpt come before and after the first match. */
const EXCERPT = { before: 60, after: 160 };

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

/** Returns 0 if the section lacks one of the words. */
function scoreOf({ page, heading, text }, words) {
  const scores = words.map(
    (word) =>
      HEADING_WEIGHT * simplified(heading).includes(word) +
      simplified(page).includes(word) +
      Math.min(simplified(text).split(word).length - 1, HEADING_WEIGHT / 2),
  );
  const hasPhrase = words.length > 1 && simplified(`${heading} ${text}`).includes(words.join(" "));
  return scores.includes(0) ? 0 : scores.reduce((a, b) => a + b) + HEADING_WEIGHT * hasPhrase;
}

function excerptOf(text, words) {
  const match = [words.join(" "), ...words].find((word) => simplified(text).includes(word)) ?? "";
  const start = simplified(text).indexOf(match);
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
  const words = simplified(field.value).split(/\s+/).filter(Boolean);
  const found = (words.length > 0 ? sections : [])
    .map((section) => ({ ...section, score: scoreOf(section, words) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  if (words.length === 0) status.textContent = "Type a word into the search field.";
  else if (found.length === 0) status.textContent = "No section has all these words. Try fewer, or see the glossary.";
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
