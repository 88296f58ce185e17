/** The frame around a page: the header, the menu, and the links to its neighbours. */

import { addressOf, HOME } from "./addresses.ts";
import type { MenuEntry } from "./contents.ts";
import { escapeHtml } from "./html.ts";
import type { Page } from "./page.ts";

/** Applies the theme that was chosen in the lab. If none is stored, the page follows the system's theme. */
const THEME_SCRIPT = `try { document.documentElement.dataset.theme = localStorage.getItem("bridge-lab/theme") ?? ""; } catch {}`;

/** Gives the live pictures the theme of the page. */
const LIVE_SCRIPTS = `<script>for (const view of document.querySelectorAll("bridge-lab-view"))
view.setAttribute("theme", document.documentElement.dataset.theme || (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light"));</script>
<script src="../bridge-lab-view.js" defer></script>
`;

const linkTo = ({ source, title }: MenuEntry, attributes = ""): string =>
  `<a href="${addressOf(source)}"${attributes}>${escapeHtml(title)}</a>`;

function menuItem(entry: MenuEntry, page: Page): string {
  const group = entry.group && `<li class="group">${escapeHtml(entry.group)}</li>`;
  if (entry.source !== page.source) return `${group}<li>${linkTo(entry)}</li>`;
  const sections = page.headings
    .filter(({ depth }) => depth === 2)
    .map(({ id, text }) => `<li><a href="#${id}">${escapeHtml(text)}</a></li>`);
  return `${group}<li>${linkTo(entry, ' aria-current="page"')}<ul>${sections.join("")}</ul></li>`;
}

function neighbours(entries: readonly MenuEntry[], page: Page): string {
  const at = entries.findIndex(({ source }) => source === page.source);
  if (at < 0) return "";
  const links = Object.entries({ prev: entries[at - 1], next: entries[at + 1] }).map(([relation, entry]) =>
    entry ? linkTo(entry, ` rel="${relation}"`) : "",
  );
  return `<nav class="neighbours" aria-label="Previous and next page">${links.join("")}</nav>`;
}

/** On a phone the menu comes after the text, and the header links to it, so that the menu needs no script. */
export function layOut(page: Page, menu: readonly MenuEntry[]): string {
  const entries = [{ group: "", title: "Overview", source: HOME }, ...menu];
  const title = entries.find(({ source }) => source === page.source)?.title ?? page.headings[0]?.text ?? page.source;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · Bridge Lab manual</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="manual.css">
<script>${THEME_SCRIPT}</script>
</head>
<body>
<header>
<a class="brand" href="index.html" aria-label="Bridge Lab manual"><img src="../icon.svg" alt="" width="26" height="26"><span>Bridge Lab <span>manual</span></span></a>
<form role="search" action="search.html"><input type="search" name="q" aria-label="Search the manual" placeholder="Search"></form>
<a class="to-menu" href="#all-pages">Pages</a>
<a class="to-lab" href="../">Open the lab</a>
</header>
<main>
${page.html}${neighbours(entries, page)}
</main>
<nav class="menu" id="all-pages" aria-label="All pages"><ul>${entries.map((entry) => menuItem(entry, page)).join("\n")}</ul></nav>
${page.presets.length > 0 ? LIVE_SCRIPTS : ""}</body>
</html>
`;
}
