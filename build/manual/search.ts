/** The manual's search page, and the index of sections that its script searches in the browser. */

import { lexer, walkTokens, type Token } from "marked";
import { addressOf } from "./addresses.ts";
import type { Page } from "./page.ts";

export interface Section {
  readonly address: string;
  readonly page: string;
  readonly heading: string;
  readonly text: string;
}

export const SEARCH_PAGE: Page = {
  source: "search.md",
  headings: [{ depth: 1, id: "search", text: "Search" }],
  links: [],
  presets: [],
  html: `<h1 id="search">Search</h1>
<p role="status"><noscript>The search needs JavaScript.</noscript></p>
<ol class="results"></ol>
<script type="module" src="search.js"></script>
`,
};

/** The words of a block without its Markdown, formulas and diagrams. */
function plainText(block: Token): string {
  if (block.type === "code" && ["math", "mermaid"].includes(block.lang)) return "";
  const parts: string[] = [];
  walkTokens([block], (token) => {
    if ("text" in token && !("tokens" in token) && !token.text.includes("\\")) parts.push(token.text);
  });
  return parts.join(" ").replaceAll("$", "");
}

/** Cuts a page at its headings. `markdown` is the text from which the page was rendered. */
export function sectionsOf({ source, headings }: Page, markdown: string): Section[] {
  const texts: string[][] = [];
  for (const block of lexer(markdown)) {
    if (block.type === "heading") texts.push([]);
    else texts.at(-1)?.push(plainText(block));
  }
  return headings.map(({ id, text: heading }, n) => ({
    address: `${addressOf(source)}#${id}`,
    page: headings[0].text,
    heading,
    text: texts[n]
      .join(" ")
      .replace(/\s+/g, " ")
      .replace(/ (?=[.,;:)])/g, "")
      .trim(),
  }));
}
