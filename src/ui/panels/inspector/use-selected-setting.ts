import type { Interval } from "../../../math/model.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { changeIntervals } from "../../../problem/edits/intervals.ts";
import { useProblem } from "../../foundation/state/document.ts";
import { leadInterval, useView } from "../../foundation/state/view.ts";

/**
 * One setting of the lead interval, and the way to change it in every selected one. A section that watches only its own
 * setting is not rendered again while another is dragged.
 */
export function useSelectedSetting<Key extends keyof Interval>(
  key: Key,
): [Interval[Key], (change: (value: Interval[Key]) => Interval[Key]) => Edit] {
  const selected = useView((view) => view.intervals);
  const value = useProblem(({ protocol }) => protocol.intervals[leadInterval({ intervals: selected })][key]);
  return [value, (change) => changeIntervals(selected, (interval) => ({ [key]: change(interval[key]) }))];
}
