import { isDiffusionModel } from "../../../math/bridge/diffusion-model.ts";
import { dimensionOf } from "../../../math/model.ts";
import { mostIntervals } from "../../../problem/limits.ts";
import { SCHEDULES, setSchedule, type ScheduleName } from "../../../problem/schedules.ts";
import { currentProblem, edit } from "../../foundation/state/document.ts";
import { fitStage, inspect } from "../../foundation/state/view.ts";

/** Applies a named noise schedule. If it has more timesteps than this dimension allows, it is rebuilt with fewer. */
export function chooseSchedule(name: ScheduleName): void {
  const usual = SCHEDULES[name]();
  const most = mostIntervals(dimensionOf(currentProblem()));
  edit(setSchedule(usual.noises.length > most ? SCHEDULES[name](most) : usual));
}

/**
 * Opens the diffusion model's settings. Any other problem is first turned into a diffusion model of its target, in one
 * undo step.
 */
export function makeDiffusionModel(): void {
  if (!isDiffusionModel(currentProblem())) {
    chooseSchedule("linear");
    fitStage();
  }
  inspect("model");
}
