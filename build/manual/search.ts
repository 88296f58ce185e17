/** The manual's search page, and the index of sections that its script searches in the browser. */

import { lexer, walkTokens, type Token, type Tokens } from "marked";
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

/** The words of a block without its Markdown. An ellipsis stands for a formula, and each table row gets its own line. */
function plainText(block: Token): string {
  if (block.type === "code" && ["math", "mermaid"].includes(block.lang)) return "…";
  if (block.type === "table")
    return (block as Tokens.Table).rows
      .map((cells) =>
        cells
          .map(({ tokens }) => tokens.map(plainText).join(""))
          .filter(Boolean)
          .join(" · "),
      )
      .join("\n");
  const parts: string[] = [];
  walkTokens([block], (token) => {
    if ("text" in token && !("tokens" in token))
      parts.push(token.text.includes("\\") ? "…" : token.text.replace(/\s+/g, " "));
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
      .join("\n")
      .replace(/ +/g, " ")
      .replace(/ (?=[.,;:)])/g, "")
      .trim(),
  }));
}
