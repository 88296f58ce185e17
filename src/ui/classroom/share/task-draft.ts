/** The task that is being set. It outlasts the dialog, because a teacher closes that to adjust the lab. */

import { create } from "zustand";
import { metricNamed, type MetricName } from "../../../math/metrics/index.ts";
import { horizonOf } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Control, Goal, Step } from "../../../teaching/lesson.ts";

export interface GoalDraft {
  readonly figure: MetricName;
  readonly side: "below" | "above";
  /** Each is absent until the teacher chooses it. */
  readonly bound?: number;
  readonly time?: number;
  readonly block?: string;
}

interface Draft {
  readonly title?: string;
  readonly text: string;
  readonly hint: string;
  readonly writtenQuestion: string;
  readonly controls: readonly Control[];
  /** Goals suit one problem, so they are kept with the identity of its document. */
  readonly goals?: { readonly document: string; readonly list: readonly GoalDraft[] };
}

/** Until a value is typed, a goal is this much better than its figure is now. */
const SUGGESTED_GAIN = 1.28;

export const useDraft = create<Draft>(() => ({
  text: "",
  hint: "",
  writtenQuestion: "",
  controls: ["guides", "stiffness"],
}));

export const changeDraft = (change: Partial<Draft>): void => useDraft.setState(change);

/** Fills the form with a task that was set before, for the document with this identity. */
export function draftFrom(
  title: string,
  { text, hint = "", writtenQuestion = "", controls = [], goals = [] }: Step,
  document: string,
): void {
  const list = goals.flatMap(({ figure, time, block, ...bounds }) =>
    (["below", "above"] as const).flatMap((side) =>
      bounds[side] === undefined ? [] : { figure, time, block, side, bound: bounds[side] },
    ),
  );
  changeDraft({ title, text, hint, writtenQuestion, controls, goals: { document, list } });
}

/** A goal about a figure that the list does not have yet, if there is a common one left. */
export function nextGoal({ objective }: Problem, goals: readonly GoalDraft[] = []): GoalDraft {
  const common: MetricName[] = [
    objective.corridor ? "corridorLoss" : objective.obstacles.length ? "obstacleLoss" : "guideCost",
    "controlEffort",
  ];
  return { figure: common.find((name) => goals.every(({ figure }) => figure !== name)) ?? "spread", side: "below" };
}

/** What is measured for the goal. It has no bound, so that typing one does not measure the figure again. */
export function unboundedGoal({ figure, time, block }: GoalDraft, { protocol, blocks }: Problem): Goal {
  const { per } = metricNamed(figure);
  const horizon = horizonOf(protocol);
  return {
    figure,
    ...(per === "time" && { time: Math.min(time ?? horizon / 2, horizon) }),
    ...(per === "block" && { block: block ?? blocks.at(0)?.name ?? "" }),
  };
}

export function boundOf({ bound, side }: GoalDraft, now: number): number {
  const isLarger = (side === "above") === now > 0;
  return bound ?? Number((now * SUGGESTED_GAIN ** (isLarger ? 1 : -1)).toPrecision(2));
}
