/** What the lab's sweep is of, and its rows as they arrive. */

import { useEffect, useMemo, useRef, useState, type RefObject } from "react";
import { create } from "zustand";
import type { Vector } from "../../../math/linalg/vector.ts";
import { isSameModel, type Problem } from "../../../problem/problem.ts";
import { SWEPT, type SweepRow, type SweptName } from "../../../problem/sweep.ts";
import { edit, useDocument } from "../../foundation/state/document.ts";
import { keepOpen, usePanels } from "../../foundation/state/panels.ts";
import { setKeepLearning, showTab } from "../../foundation/state/view.ts";
import { useAnalysis } from "../../services/analysis/use-analysis.ts";

export interface SweepChoices {
  readonly name: SweptName;
  /** Each of these is absent until the user sets it, since its default depends on the setting or the problem. */
  readonly from?: number;
  readonly to?: number;
  readonly byRatio?: boolean;
  readonly count: number;
  /** The figures on the two axes. */
  readonly up?: string;
  readonly across?: string;
}

/** A problem that was opened from a point. While one is shown, the sweep stays that of `base`. */
interface Opened {
  readonly problem: Problem;
  readonly base: Problem;
  readonly name: SweptName;
  readonly value: number;
}

const REMEMBERED = 50;

const useSweep = create<{ choices: SweepChoices; opened: readonly Opened[]; asked: boolean }>(() => ({
  choices: { name: "stiffness", count: 25 },
  opened: [],
  asked: false,
}));

export const useSweepChoices = (): SweepChoices => useSweep(({ choices }) => choices);

export const chooseSweep = (change: Partial<SweepChoices>): void =>
  useSweep.setState(({ choices }) => ({ choices: { ...choices, ...change } }));

export function showSweep(): void {
  useSweep.setState({ asked: true });
  keepOpen("sweep", true);
  showTab("figures");
}

/** Scrolls the sweep into view when it is asked for or unfolded, but not when it was merely left open. */
export function useRevealed(): RefObject<HTMLDivElement | null> {
  const element = useRef<HTMLDivElement>(null);
  const open = usePanels((panels) => panels.sweep);
  const asked = useSweep((sweep) => sweep.asked);
  const wasOpen = useRef(open);
  useEffect(() => {
    if (open && (asked || !wasOpen.current)) element.current?.scrollIntoView({ block: "start" });
    wasOpen.current = open;
    useSweep.setState({ asked: false });
  }, [open, asked]);
  return element;
}

/** The problem that is swept, which does not follow a drag until it ends, and the point that is shown, if any. */
export function useSweepBase(): { base: Problem; shown?: Opened } {
  const present = useDocument(({ history }) => history.present.problem);
  const shown = useSweep(({ opened }) => opened.findLast(({ problem }) => isSameModel(problem, present)));
  const [base, setBase] = useState(present);
  const wanted = shown?.base ?? present;
  if (!isSameModel(base, wanted)) setBase(wanted);
  return { base, shown };
}

/** One step of the history. Learning would at once undo what the point shows, so it is turned off. */
export function showModel({ protocol, waypoints, objective }: Problem): void {
  setKeepLearning(false);
  edit((problem) => ({ ...problem, protocol, waypoints, objective }));
}

export function openPoint(base: Problem, name: SweptName, value: number): void {
  const problem = SWEPT[name].edit(value)(base);
  useSweep.setState(({ opened }) => ({ opened: [...opened.slice(-REMEMBERED), { problem, base, name, value }] }));
  showModel(problem);
}

/** The rows so far. They are asked for one at a time, so a slow sweep shows its progress, and ends when it is left. */
export function useSweepRows(base: Problem, name: SweptName, values: Vector): { rows: SweepRow[]; error?: string } {
  const sweep = useMemo(() => ({ base, name, values }), [base, name, values]);
  const [known, setKnown] = useState({ sweep, rows: [] as SweepRow[] });
  const rows = known.sweep === sweep ? known.rows : [];
  const next = rows.length;
  const { result, error, stale } = useAnalysis(
    () =>
      next < values.length
        ? { label: "Sweeping", problem: base, ask: (worker) => worker.sweepRow(base, name, values[next]) }
        : null,
    [base, name, values, next],
  );
  if (result && !stale) setKnown({ sweep, rows: [...rows, result] });
  return { rows, error: stale ? undefined : error };
}
