/**
 * The sliders of a lesson step. They let a student solve a challenge on a phone, without selecting anything on the
 * stage.
 */

import { clamp } from "../math/linalg/vector.ts";
import type { Edit } from "../problem/edits/edit.ts";
import { brief, InputError, type Path } from "../problem/input-error.ts";
import type { Problem } from "../problem/problem.ts";
import { SETTINGS, type Place, type Setting, type SettingName } from "./settings.ts";

export interface Slider extends Place {
  readonly setting: SettingName;
  readonly label: string;
  /** `min` and `max` default to the ends of the setting's range. */
  readonly min?: number;
  readonly max?: number;
}

export const settingOf = ({ setting }: Slider): Setting => SETTINGS[setting];

export function rangeOf(slider: Slider): [number, number] {
  const [least, most] = settingOf(slider).range;
  return [slider.min ?? least, slider.max ?? most];
}

export const sliderValue = (slider: Slider, problem: Problem): number => settingOf(slider).valueIn(problem, slider);

/**
 * The edit that moves the slider to `value`, clamped to the slider's range and rounded if the setting takes whole
 * numbers.
 */
export function slideTo(slider: Slider, value: number, original: Problem): Edit {
  const setting = settingOf(slider);
  return setting.set(clamp(setting.whole ? Math.round(value) : value, ...rangeOf(slider)), slider, original);
}

export function checkSlider(slider: Slider, problem: Problem, path: Path): void {
  const { range: widest, whole, choices, missingRequirement } = settingOf(slider);
  const [min, max] = rangeOf(slider);
  const missing = missingRequirement?.(problem, slider);
  if (missing)
    throw new InputError(path, `needs ${missing}`, "Change the step's problem, or give the slider another setting");
  const last = problem.protocol.intervals.length - 1;
  if (slider.intervals?.some((k) => k > last))
    throw new InputError(
      [...path, "intervals"],
      "lists an interval that the problem does not have",
      `Use interval numbers from 0 to ${last}`,
    );
  const isWhole = !(whole || choices) || [min, max].every(Number.isInteger);
  if (!(isWhole && widest[0] <= min && min < max && max <= widest[1])) {
    const remedy = `Give a min and a larger max, both ${isWhole ? "" : "whole numbers "}between ${widest.map(brief).join(" and ")}`;
    throw new InputError(path, `runs from ${brief(min)} to ${brief(max)}`, remedy);
  }
}
