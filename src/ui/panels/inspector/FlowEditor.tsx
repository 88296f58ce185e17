import type { ReactNode } from "react";
import { horizonOf, noiseSizeOf } from "../../../math/model.ts";
import { Allowed } from "../../foundation/controls/Allowed.tsx";
import { Checkbox } from "../../foundation/controls/Choices.tsx";
import { useProblem } from "../../foundation/state/document.ts";
import { useStep } from "../../foundation/state/lesson.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { setLayers, useView } from "../../foundation/state/view.ts";
import { IntegratorField, StochasticityField } from "../accuracy/FlowFields.tsx";

/** Less variance than this over the whole horizon is not seen in a scene of ordinary size. */
const QUIET = 1e-3;

/** How the particles move through the density, which none of this changes. */
export function FlowEditor(): ReactNode {
  const shown = useView((view) => view.layers.velocity);
  const isQuiet = useProblem(({ protocol }) =>
    protocol.intervals.every(({ kappa }) => noiseSizeOf(kappa) * horizonOf(protocol) < QUIET),
  );
  // A challenge has all of the simulation's settings below these.
  const isChallenge = Boolean(useStep()?.goals?.length);
  const method = useStageStatus((status) => status.current.method);
  return (
    <>
      <div className="section">
        <StochasticityField />
        <p className="note">
          Slide from smooth paths, an ODE, to noisy ones, an SDE. The density stays the same. Pin as A first to see two
          side by side.
        </p>
        {isQuiet && (
          <p className="note">This problem has almost no noise to scale. Raise κ under Protocol to see a difference.</p>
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
