import type { ReactNode } from "react";
import { horizonOf, noiseSizeOf } from "../../../math/model.ts";
import { Allowed } from "../../foundation/controls/Allowed.tsx";
import { Checkbox } from "../../foundation/controls/Choices.tsx";
import { useProblem } from "../../foundation/state/document.ts";
import { useStep } from "../../foundation/state/lesson.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { setLayers, useView } from "../../foundation/state/view.ts";
import { IntegratorField, StochasticityField } from "../accuracy/FlowFields.tsx";

/** Noise that adds less variance than this over the whole horizon is invisible in a scene of ordinary size. */
const QUIET = 1e-3;

/** The settings that change how individual particles move. None of them changes the density of the cloud. */
export function FlowEditor(): ReactNode {
  const shown = useView((view) => view.layers.velocity);
  const isQuiet = useProblem(({ protocol }) =>
    protocol.intervals.every(({ kappa }) => noiseSizeOf(kappa) * horizonOf(protocol) < QUIET),
  );
  // A challenge shows all the simulation settings below this editor, so the integrator is not repeated here.
  const isChallenge = Boolean(useStep()?.goals?.length);
  const method = useStageStatus((status) => status.current.method);
  return (
    <>
      <div className="section">
        <StochasticityField />
        <p className="note">
          Slide from smooth paths, an ODE, to noisy ones, an SDE. The density stays the same. To compare two settings
          side by side, press Pin as A first.
        </p>
        {isQuiet && (
          <p className="note">
            This problem has almost no noise, so the slider has little effect. Raise the noise κ under Protocol to see a
            difference.
          </p>
        )}
        <Checkbox label="Show the ODE's velocity" checked={shown} onChange={(velocity) => setLayers({ velocity })} />
      </div>
      {!isChallenge && (
        <Allowed control="simulation">
          <div className="section">
            <IntegratorField />
            {method && <p className="note">Moving by: {method}.</p>}
          </div>
        </Allowed>
      )}
    </>
  );
}
