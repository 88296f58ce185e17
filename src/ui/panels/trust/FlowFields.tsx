/** The two settings that decide how particles move. The exact sampler has only the SDE, so each may change the other. */

import type { ReactNode } from "react";
import { heun } from "../../../math/integrators/heun.ts";
import { integratorNamed, INTEGRATORS, type IntegratorName } from "../../../math/integrators/index.ts";
import { hasStepError } from "../../../math/integrators/integrator.ts";
import { isChosen } from "../../../problem/decode.ts";
import { setSimulation, type Edit } from "../../../problem/edits/edit.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { NumberField } from "../../foundation/controls/NumberField.tsx";
import { Slider, type SliderScale } from "../../foundation/controls/Slider.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { edit } from "../../foundation/state/document.ts";
import { useSimulation } from "../../foundation/state/run.ts";
import { capitalised } from "../../foundation/text/format.ts";
import "./flow-fields.css";

const INTEGRATOR_LABELS = Object.fromEntries(INTEGRATORS.map(({ name, label }) => [name, capitalised(label)]));

/** Even in the size of the noise, which puts the SDE in the middle. */
const SCALE: SliderScale = {
  toShare: (value) => Math.sqrt(value / LIMITS.stochasticity),
  fromShare: (share) => LIMITS.stochasticity * share ** 2,
};

/** Without noise, nothing washes a step's error out. So Heun's method takes over, unless the user chose one that can go on. */
const setStochasticity =
  (stochasticity: number): Edit =>
  (problem) => {
    const chosen = isChosen(problem, "integrator") && problem.simulation.integrator;
    const mayStay = stochasticity === 1 || (chosen && hasStepError(integratorNamed(chosen)));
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

export function IntegratorField(): ReactNode {
  const { integrator } = useSimulation();
  const choose = (chosen: IntegratorName): void =>
    edit(setSimulation({ integrator: chosen, ...(!hasStepError(integratorNamed(chosen)) && { stochasticity: 1 }) }));
  return (
    <div className="flow-field">
      <Term name="integrator" />
      <Segmented<IntegratorName> label="Integrator" options={INTEGRATOR_LABELS} value={integrator} onChange={choose} />
    </div>
  );
}
