/**
 * Renders a fenced block as a formula, a diagram or highlighted code. This happens at build time, so pages need no
 * script for it.
 */

import { renderMermaidSVG } from "beautiful-mermaid";
import highlighter from "highlight.js/lib/common";
import katex from "katex";
import { escapeHtml } from "./html.ts";

/** Throws if the TeX is not valid. */
export const typeset = (tex: string, displayMode: boolean): string =>
  katex.renderToString(tex, { displayMode, strict: "error" });

/** Wraps content that may be wider than a phone in a box that scrolls sideways, also by keyboard. */
export const scrolling = (kind: string, html: string): string => `<div class="${kind}" tabindex="0">${html}</div>\n`;

function diagram(source: string): string {
  const colours = { bg: "var(--paper)", fg: "var(--text)", muted: "var(--quiet)" };
  // Correct two faults of the library: it loads a font from another host, and it points an arrow's first head the wrong
  // way.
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
