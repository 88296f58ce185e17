import { Fragment, type ReactNode } from "react";
import { spansOf } from "../../../teaching/math-text.ts";
import { LazyFormula } from "../../foundation/controls/LazyFormula.tsx";

interface ProseProps {
  readonly text: string;
  /** Set for a lesson of version 1, whose text has no TeX. */
  readonly plain?: boolean;
  /** The terms that the text defines. The first occurrence of each is highlighted. */
  readonly terms?: readonly string[];
}

/**
 * Renders a lesson's text. It produces only text and formulas, never HTML or links, so a lesson from any file is safe.
 */
export function Prose({ text, plain, terms = [] }: ProseProps): ReactNode {
  if (plain) return text;
  const unmarked = new Set(terms);
  return spansOf(text).map((span, n) => (
    <Fragment key={n}>
      {"tex" in span ? (
        <LazyFormula tex={span.tex} inline={!span.display} />
      ) : (
        withDefinitions(unbroken(span.text), unmarked)
      )}
    </Fragment>
  ));
}

const unbroken = (text: string): string => text.replace(/\bt = /g, "t\u00a0=\u00a0");

/** Wraps the first whole-word occurrence of each term in `<dfn>`, and removes that term from `unmarked`. */
function withDefinitions(text: string, unmarked: Set<string>): ReactNode {
  if (unmarked.size === 0) return text;
  const patterns = [...unmarked]
    .sort((a, b) => b.length - a.length)
    .map((term) => term.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  const pieces = text.split(new RegExp(`(?<!\\p{L})(${patterns.join("|")})(?!\\p{L})`, "u"));
  return pieces.map((piece, n) => (n % 2 === 1 && unmarked.delete(piece) ? <dfn key={n}>{piece}</dfn> : piece));
}
