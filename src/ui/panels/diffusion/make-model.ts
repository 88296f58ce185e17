import { isDiffusionModel } from "../../../math/bridge/diffusion-model.ts";
import { dimensionOf } from "../../../math/model.ts";
import { mostIntervals } from "../../../problem/limits.ts";
import { SCHEDULES, setSchedule, type ScheduleName } from "../../../problem/schedules.ts";
import { currentProblem, edit } from "../../foundation/state/document.ts";
import { fitStage, inspect } from "../../foundation/state/view.ts";

/** In many dimensions, the schedule has as many timesteps as the limits allow. */
export function chooseSchedule(name: ScheduleName): void {
  const usual = SCHEDULES[name]();
  const most = mostIntervals(dimensionOf(currentProblem()));
  edit(setSchedule(usual.noises.length > most ? SCHEDULES[name](most) : usual));
}

/** Shows the controls of a diffusion model. If the problem is none, one edit makes a model of its target. */
export function makeDiffusionModel(): void {
  if (!isDiffusionModel(currentProblem())) {
    chooseSchedule("linear");
    fitStage();
  }
  inspect("model");
}
