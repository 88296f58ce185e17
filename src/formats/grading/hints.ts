/** Sentences that explain common mistakes in a submission. */

import type { FieldName, LikelyMistake } from "../../math/checks/field-errors.ts";
import { brief } from "../../problem/input-error.ts";
import { FIELD_TITLES } from "./titles.ts";

export const BACKWARDS = "Your time seems to run backwards.";

/** A hint does not mention a scale factor that is this close to 1 or −1. */
const SAME_SIZE = 0.015;

export function hintOf(given: FieldName, { field, factor, rest, isReversed }: LikelyMistake): string {
  const [own, exact] = [given, field].map((name) => FIELD_TITLES[name].toLowerCase());
  const size =
    Math.abs(Math.abs(factor) - 1) < SAME_SIZE + rest / 2 ? "" : `scaled by ${Number(Math.abs(factor).toPrecision(3))}`;
  const changes = [factor < 0 ? "negated" : "", size].filter(Boolean).join(" and ");
  const what = field === "drift" ? "drift, σ x + control" : exact;
  const sentence = `This ${own} is ${rest > 0.005 ? "close to " : ""}the exact ${what}${isReversed ? " at T − t" : ""}${changes && ` ${changes}`}.`;
  return isReversed
    ? `${BACKWARDS} ${sentence} With that undone, the error is ${brief(Number(rest.toPrecision(2)))}.`
    : sentence;
}
