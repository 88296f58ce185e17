/** What a fenced block becomes: a formula, a diagram or coloured code. All is done here, so a page needs no script. */

import { renderMermaidSVG } from "beautiful-mermaid";
import highlighter from "highlight.js/lib/common";
import katex from "katex";
import { escapeHtml } from "./html.ts";

/** Throws if the TeX is not valid. */
export const typeset = (tex: string, displayMode: boolean): string =>
  katex.renderToString(tex, { displayMode, strict: "error" });

/** What may be wider than a phone scrolls by itself, which the keyboard must be able to do too. */
export const scrolling = (kind: string, html: string): string => `<div class="${kind}" tabindex="0">${html}</div>\n`;

function diagram(source: string): string {
  const colours = { bg: "var(--paper)", fg: "var(--text)", muted: "var(--quiet)" };
  // The library asks another host for a font that the manual has, and reverses an arrow's first head twice.
  return renderMermaidSVG(source, { ...colours, transparent: true })
    .replace(/@import url\(.*?\);/g, "")
    .replaceAll('orient="auto-start-reverse"', 'orient="auto"');
}

export function fencedBlock(text: string, language = ""): string {
  if (language === "math") return scrolling("formula", typeset(text, true));
  if (language === "mermaid") return scrolling("diagram", diagram(text));
  const code = highlighter.getLanguage(language) ? highlighter.highlight(text, { language }).value : escapeHtml(text);
  return scrolling("code", `<pre><code>${code}</code></pre>`);
}
