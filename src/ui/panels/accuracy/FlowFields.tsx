/**
 * The fields that control how particles move. Only some integrators support a stochasticity other than 1, so changing
 * the integrator may reset the stochasticity, and the other way round.
 */

import type { ReactNode } from "react";
import { isDiffusionModel } from "../../../math/bridge/diffusion-model.ts";
import { heun } from "../../../math/integrators/heun.ts";
import { integratorNamed, INTEGRATORS, type IntegratorName } from "../../../math/integrators/index.ts";
import { hasStepError, type Integrator } from "../../../math/integrators/integrator.ts";
import { SAMPLERS } from "../../../math/integrators/samplers.ts";
import { moreStepsText } from "../../../math/stepping/time-grid.ts";
import { isChosen } from "../../../problem/decode.ts";
import { isSamplerName } from "../../../problem/diffusion.ts";
import { setSimulation, type Edit } from "../../../problem/edits/edit.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { CountField, NumberField } from "../../foundation/controls/NumberField.tsx";
import { Row } from "../../foundation/controls/Row.tsx";
import { Slider, type SliderScale } from "../../foundation/controls/Slider.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { edit, useProblem } from "../../foundation/state/document.ts";
import { useSimulation, useStepsTaken } from "../../foundation/state/run.ts";
import { capitalised } from "../../foundation/text/format.ts";
import "./flow-fields.css";

const labelsOf = (integrators: readonly Integrator[]): Record<string, string> =>
  Object.fromEntries(integrators.map(({ name, label }) => [name, capitalised(label)]));

/**
 * The slider is linear in the noise amplitude, the square root of the stochasticity. That puts the SDE in the middle.
 */
const SCALE: SliderScale = {
  toShare: (value) => Math.sqrt(value / LIMITS.stochasticity),
  fromShare: (share) => LIMITS.stochasticity * share ** 2,
};

const takesStochasticity = (name: IntegratorName): boolean =>
  hasStepError(integratorNamed(name)) && !isSamplerName(name);

/**
 * Sets the stochasticity. Any value other than 1 also selects Heun's method, because without noise the errors of the
 * steps accumulate. An integrator that the user chose is kept if it supports the new value.
 */
const setStochasticity =
  (stochasticity: number): Edit =>
  (problem) => {
    const chosen = isChosen(problem, "integrator") && problem.simulation.integrator;
    const mayStay = stochasticity === 1 || (chosen && takesStochasticity(chosen));
    return setSimulation({ stochasticity, ...(!mayStay && { integrator: heun.name }) })(problem);
  };

export function StochasticityField(): ReactNode {
  const { stochasticity } = useSimulation();
  const field = { label: "Stochasticity", value: stochasticity, edit: setStochasticity };
  return (
    <div className="flow-field">
      <Term name="stochasticity" />
      <NumberField {...field} min={0} max={LIMITS.stochasticity} step={0.1} />
      <Slider {...field} scale={SCALE} />
      <p className="note" aria-hidden>
        <span>ODE</span>
        <span>SDE</span>
        <span>noisier</span>
      </p>
    </div>
  );
}

/** The choice of integrator. For a diffusion model, it also offers the diffusion samplers. */
export function IntegratorField(): ReactNode {
  const { integrator } = useSimulation();
  const isModel = useProblem(isDiffusionModel);
  const choose = (chosen: IntegratorName): void =>
    edit(setSimulation({ integrator: chosen, ...(!takesStochasticity(chosen) && { stochasticity: 1 }) }));
  const choice = { value: integrator, onChange: choose };
  return (
    <div className="flow-field">
      <Term name={isModel ? "sampler" : "integrator"} />
      {isModel && <Segmented<IntegratorName> label="Sampler" options={labelsOf(SAMPLERS)} {...choice} />}
      <Segmented<IntegratorName> label="Integrator" options={labelsOf(INTEGRATORS)} {...choice} />
    </div>
  );
}

export function StepsField(): ReactNode {
  const { steps } = useSimulation();
  const taken = useStepsTaken();
  return (
    <>
      <Row term="steps">
        <CountField label="Steps" value={steps} max={LIMITS.steps} edit={(value) => setSimulation({ steps: value })} />
      </Row>
      {taken > steps && <p className="note">{moreStepsText(steps, taken)}</p>}
    </>
  );
}
