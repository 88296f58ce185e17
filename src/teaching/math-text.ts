/** Text with TeX in it, as the sentences of a version 2 lesson may have. */

export type Span = { readonly text: string } | { readonly tex: string; readonly display: boolean };

/**
 * In order: a dollar sign that is meant as one, $$…$$, \[…\], \(…\) and $…$. As in Pandoc, single dollars have no space
 * on their inner side and no digit after them, so that "$5 and $6" stays text.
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

/** Whether it reads differently in version 2 than as plain text. */
export const hasMarkup = (text: string): boolean => text.search(MARKED) >= 0;
