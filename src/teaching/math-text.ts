/** Splits text into plain parts and TeX formulas. The prose of a version 2 lesson may contain both. */

export type Span = { readonly text: string } | { readonly tex: string; readonly display: boolean };

/**
 * Matches, in this order: an escaped dollar sign, $$…$$, \[…\], \(…\) and $…$. As in Pandoc, a formula in single dollar
 * signs may not begin or end with a space, or be followed by a digit, so "$5 and $6" stays plain text.
 */
const MARKED = /\\\$|\$\$([^]+?)\$\$|\\\[([^]+?)\\\]|\\\(([^]+?)\\\)|\$(?!\s)((?:\\[^]|[^$\\])+?)(?<!\s)\$(?!\d)/g;

export function spansOf(text: string): Span[] {
  const spans: Span[] = [];
  let at = 0;
  for (const match of text.matchAll(MARKED)) {
    const [whole, dollars, brackets, parentheses, dollar]: (string | undefined)[] = match;
    const display = dollars ?? brackets;
    const inline = parentheses ?? dollar;
    const tex = display ?? inline;
    spans.push({ text: text.slice(at, match.index) }, tex ? { tex, display: display !== undefined } : { text: "$" });
    at = match.index + (whole?.length ?? 0);
  }
  return [...spans, { text: text.slice(at) }].filter((span) => !("text" in span) || span.text !== "");
}

/** Whether the text has a formula or an escaped dollar sign, and so would be shown differently in versions 1 and 2. */
export const hasMarkup = (text: string): boolean => text.search(MARKED) >= 0;
