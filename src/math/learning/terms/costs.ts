/**
 * The two parts of the cost that the bridge itself minimises, as terms of the loss. The effort here is that of
 * particles that know their pair, which has a closed form and needs no samples. If the source is a point, it exceeds
 * the control effort by a constant (see `metrics/costs.ts`).
 *
 * Paper: J_kin in section 5.
 */

import { steeredGroupsOf } from "../../bridge/field.ts";
import { potentialOf, secondMoment } from "../../metrics/costs.ts";
import { pairPower } from "../../metrics/field-effort.ts";
import type { TimeSample } from "../../metrics/time-samples.ts";
import type { LossPart, LossTerm } from "./term.ts";
import type { TimePanels } from "./time-panels.ts";

function integral(panels: TimePanels, label: string, weight: number, valueAt: TimeSample["valueAt"]): LossPart[] {
  const sampler = panels.sampler((nodes) => nodes.map((node) => ({ ...node, valueAt })));
  return weight > 0 ? [{ label, weight, sampler }] : [];
}

export const effortTerm: LossTerm<"effort"> = {
  name: "effort",
  partsOf: ({ panels, settings }) =>
    integral(panels, "Effort", settings.effortWeight, (instant) =>
      pairPower(steeredGroupsOf(instant, instant.leg.significantPairs, instant.marginal), instant.split.interval.kappa),
    ),
};

export const potentialTerm: LossTerm<"potential"> = {
  name: "potential",
  partsOf: ({ panels, settings }) =>
    integral(panels, "Potential cost", settings.potentialWeight, ({ moments, split: { interval } }) =>
      potentialOf(interval, secondMoment(moments, interval.nu)),
    ),
};
