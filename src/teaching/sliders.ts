/** A step's sliders. With them a challenge needs no selection, and fits on a phone. */

import { clamp } from "../math/linalg/vector.ts";
import type { Edit } from "../problem/edits/edit.ts";
import { brief, InputError, type Path } from "../problem/input-error.ts";
import type { Problem } from "../problem/problem.ts";
import { SETTINGS, type Place, type Setting, type SettingName } from "./settings.ts";

export interface Slider extends Place {
  readonly setting: SettingName;
  readonly label: string;
  /** By default the setting's own range. */
  readonly min?: number;
  readonly max?: number;
}

export const settingOf = ({ setting }: Slider): Setting => SETTINGS[setting];

export function rangeOf(slider: Slider): [number, number] {
  const [least, most] = settingOf(slider).range;
  return [slider.min ?? least, slider.max ?? most];
}

export const sliderValue = (slider: Slider, problem: Problem): number => settingOf(slider).valueIn(problem, slider);

/** Sets the nearest value that the slider has. */
export function slideTo(slider: Slider, value: number, original: Problem): Edit {
  const setting = settingOf(slider);
  return setting.set(clamp(setting.whole ? Math.round(value) : value, ...rangeOf(slider)), slider, original);
}

export function checkSlider(slider: Slider, problem: Problem, path: Path): void {
  const { range: widest, whole, choices, lacks } = settingOf(slider);
  const [min, max] = rangeOf(slider);
  const lacking = lacks?.(problem, slider);
  if (lacking) throw new InputError(path, `needs ${lacking}`, "Change the problem, or take another setting");
  const last = problem.protocol.intervals.length - 1;
  if (slider.intervals?.some((k) => k > last))
    throw new InputError([...path, "intervals"], "name one that the problem lacks", `Count them from 0 to ${last}`);
  const isWhole = !(whole || choices) || [min, max].every(Number.isInteger);
  if (!(isWhole && widest[0] <= min && min < max && max <= widest[1])) {
    const remedy = `Give a min and a greater max from ${widest.map(brief).join(" to ")}${isWhole ? "" : ", both whole"}`;
    throw new InputError(path, `runs from ${brief(min)} to ${brief(max)}`, remedy);
  }
}
