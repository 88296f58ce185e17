/** The state of the sweep in the Metrics tab: the user's choices, the problem that is swept, and the results so far. */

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
  /**
   * `from`, `to` and `byRatio` are absent until the user sets them, because their defaults depend on the swept setting
   * and on the problem.
   */
  readonly from?: number;
  readonly to?: number;
  readonly byRatio?: boolean;
  readonly count: number;
  /** The keys of the metrics on the vertical and horizontal axes. */
  readonly up?: string;
  readonly across?: string;
}

/**
 * A problem that the user opened by clicking a point of the sweep. While it is on the stage, the chart still shows the
 * sweep of `base`, the original problem.
 */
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

/**
 * Scrolls the sweep into view when `showSweep` is called or its section is unfolded, but not if it was already open.
 */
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

/**
 * Returns the problem that is swept, and the point of the sweep that is on the stage, if any. During a drag, the swept
 * problem does not change until the drag ends.
 */
export function useSweepBase(): { base: Problem; shown?: Opened } {
  const present = useDocument(({ history }) => history.present.problem);
  const shown = useSweep(({ opened }) => opened.findLast(({ problem }) => isSameModel(problem, present)));
  const [base, setBase] = useState(present);
  const wanted = shown?.base ?? present;
  if (!isSameModel(base, wanted)) setBase(wanted);
  return { base, shown };
}

/**
 * Puts a problem of the sweep on the stage, as one undo step. Keep learning is switched off, because it would
 * immediately change the protocol again.
 */
export function showModel({ protocol, waypoints, objective }: Problem): void {
  setKeepLearning(false);
  edit((problem) => ({ ...problem, protocol, waypoints, objective }));
}

export function openPoint(base: Problem, name: SweptName, value: number): void {
  const problem = SWEPT[name].edit(value)(base);
  useSweep.setState(({ opened }) => ({ opened: [...opened.slice(-REMEMBERED), { problem, base, name, value }] }));
  showModel(problem);
}

/**
 * The results so far, one row per value. Rows are requested one at a time, so that a slow sweep shows its progress, and
 * stops when the user leaves it.
 */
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
