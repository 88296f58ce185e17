import { PinOff } from "lucide-react";
import type { ReactNode } from "react";
import type { Vector } from "../../../math/linalg/vector.ts";
import { dimensionOf } from "../../../math/model.ts";
import { IconButton } from "../../foundation/controls/Button.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { useComparing, useProblem } from "../../foundation/state/document.ts";
import { setProbe } from "../../foundation/state/view.ts";
import { pointText } from "../../foundation/text/format.ts";
import { useProbeReading } from "../../services/analysis/SharedAnalyses.tsx";
import ProbeReadout from "./ProbeReadout.tsx";

/** The panel that shows the values at a pinned probe. */
export default function ProbePanel({ point }: { readonly point: Vector }): ReactNode {
  const { result, stale } = useProbeReading();
  const comparing = useComparing();
  const hidden = useProblem(dimensionOf) - 2;
  return (
    <section className="probe-panel" aria-label="Probe" aria-busy={stale}>
      <div className="section-head">
        <h2>
          <Term name="probe" />
        </h2>
        <span className="muted">{`${comparing ? "in B " : ""}at ${pointText(point)}`}</span>
        <IconButton icon={PinOff} label="Unpin the probe" onClick={() => setProbe(null)} />
      </div>
      {result ? (
        <ProbeReadout reading={result} stale={stale} />
      ) : (
        <p className="note">
          {result === null
            ? "At time 0 the cloud has not spread, so there is nothing to read here. Move the time on a little."
            : stale && "Computing…"}
        </p>
      )}
      {hidden > 0 && (
        <p className="note">
          The probe's values and the arrows are averaged over the{" "}
          {hidden === 1 ? "hidden coordinate" : `${hidden} hidden coordinates`}.
        </p>
      )}
    </section>
  );
}
