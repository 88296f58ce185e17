import { useState, type ComponentProps, type KeyboardEvent } from "react";
import type { Vector } from "../../../math/linalg/vector.ts";
import { brief } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { parseNumber } from "../../../problem/number-text.ts";
import { fieldText } from "../text/format.ts";
import type { Notation } from "../text/time-scale.ts";

export interface Fault {
  readonly message: string;
  readonly nearest?: Vector;
}

/** Receives the values of a control: `show` previews a valid value, `keep` commits it, and `revert` discards it. */
export interface EditSession<Value> {
  show(value: Value): void;
  keep(): void;
  revert(): void;
}

interface Options {
  readonly values: Vector;
  readonly check?: (values: Vector) => Fault | null;
  /** The index of the entry that must equal the entry at `index`, as in a symmetric matrix. */
  readonly mirrorIndexOf?: (index: number) => number;
  /**
   * The amount that an arrow key adds or subtracts. The default is one unit of the value's second significant digit.
   */
  readonly step?: number;
  /** How to format and parse the text. The default is a plain number. */
  readonly notation?: Notation;
  readonly session: EditSession<Vector>;
}

export interface NumberDrafts {
  readonly fault: Fault | null;
  inputProps(index: number): ComponentProps<"input">;
  /** Replaces all the numbers, as one undo step. */
  accept(values: Vector): void;
  discard(): void;
}

interface Draft {
  readonly texts: Readonly<Record<number, string>>;
  /**
   * The values that these texts were typed for. If the values change in another way, such as by undo, the texts are
   * discarded.
   */
  readonly over: Vector;
  /** The last valid text, while its value is previewed but not yet committed. */
  readonly shown?: string;
}

const matches = (a: Vector, b: Vector): boolean =>
  a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= 1e-9 * (1 + Math.abs(value)));

/**
 * Holds the text of a group of number fields that are validated together, such as the entries of a matrix. Invalid text
 * stays in its field, and is not applied to the problem.
 */
export function useNumberDrafts({ values, check, mirrorIndexOf, step, notation, session }: Options): NumberDrafts {
  const [draft, setDraft] = useState<Draft | null>(null);
  const [focused, setFocused] = useState(false);
  if (draft && !focused && !matches(draft.over, values)) setDraft(null);
  const texts = draft?.texts ?? {};

  const read = (from: Draft["texts"]): { numbers: Vector; fault: Fault | null } => {
    const numbers = values.map((value, i) => (i in from ? ((notation?.parse ?? parseNumber)(from[i]) ?? NaN) : value));
    if (numbers.some(Number.isNaN))
      return {
        numbers,
        fault: {
          message: notation
            ? `This value cannot be read. Write it like ${notation.format(values[0])}.`
            : "This is not a number. Write it like 0.5, −2 or 1e-3.",
        },
      };
    const huge = numbers.some((value) => Math.abs(value) > LIMITS.magnitude);
    return {
      numbers,
      fault: huge ? { message: `Numbers may not exceed ${brief(LIMITS.magnitude)}.` } : (check?.(numbers) ?? null),
    };
  };
  const fault = draft && read(texts).fault;

  const type = (index: number, text: string): void => {
    const next = { ...texts, [mirrorIndexOf?.(index) ?? index]: text, [index]: text };
    const result = read(next);
    if (!result.fault) {
      setDraft({ texts: next, over: result.numbers, shown: text });
      return session.show(result.numbers);
    }
    // Typing "300" first applies the valid prefix "30". If 300 is then rejected, 30 must not stay in the problem.
    const shown = draft?.shown;
    const wasPartlyTyped = shown !== undefined && (text.startsWith(shown) || shown.startsWith(text));
    if (wasPartlyTyped) session.revert();
    setDraft({ texts: next, over: values, shown: wasPartlyTyped ? undefined : shown });
  };
  const finish = (): void => {
    session.keep();
    setDraft(fault && { texts, over: values });
  };
  const discard = (): void => {
    session.revert();
    setDraft(null);
  };

  const onKeyDown = (event: KeyboardEvent, index: number): void => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.key === "Enter") finish();
    else if (event.key === "Escape") discard();
    else if (direction) {
      event.preventDefault();
      const size = step ?? 10 ** Math.floor(Math.log10(Math.abs(values[index]) || 1) - 1);
      const stepped = Number((values[index] + direction * size * (event.shiftKey ? 10 : 1)).toPrecision(12));
      type(index, (notation?.format ?? String)(stepped));
    }
  };

  return {
    fault,
    discard,
    accept(numbers) {
      session.show(numbers);
      session.keep();
      setDraft(null);
    },
    inputProps: (index) => ({
      className: "number",
      value:
        texts[index] ??
        notation?.format(values[index]) ??
        (step === 1 && Number.isInteger(values[index]) ? String(values[index]) : fieldText(values[index])),
      title: (notation?.format ?? String)(values[index]),
      "aria-invalid": fault !== null && index in texts,
      autoComplete: "off",
      spellCheck: false,
      onChange: (event) => type(index, event.target.value),
      onKeyDown: (event) => onKeyDown(event, index),
      onFocus(event) {
        setFocused(true);
        event.target.select();
      },
      onBlur() {
        setFocused(false);
        finish();
      },
    }),
  };
}
