import type { Interval } from "../../../math/model.ts";
import type { Edit } from "../../../problem/edits/edit.ts";
import { changeIntervals } from "../../../problem/edits/intervals.ts";
import { useProblem } from "../../foundation/state/document.ts";
import { leadInterval, useView } from "../../foundation/state/view.ts";

/**
 * Returns one setting of the interval that the editor shows, and a function that changes that setting in every selected
 * interval. The hook watches only this setting, so dragging another setting does not re-render the caller.
 */
export function useSelectedSetting<Key extends keyof Interval>(
  key: Key,
): [Interval[Key], (change: (value: Interval[Key]) => Interval[Key]) => Edit] {
  const selected = useView((view) => view.intervals);
  const value = useProblem(({ protocol }) => protocol.intervals[leadInterval({ intervals: selected })][key]);
  return [value, (change) => changeIntervals(selected, (interval) => ({ [key]: change(interval[key]) }))];
}
