import { Pin, PinOff } from "lucide-react";
import type { ReactNode } from "react";
import type { Vector } from "../../math/linalg/vector.ts";
import { dimensionOf } from "../../math/model.ts";
import type { ProbeReading } from "../analysis/analysis-worker.ts";
import { useProbeReading } from "../analysis/SharedAnalyses.tsx";
import { staleClass } from "../analysis/use-analysis.ts";
import { IconButton } from "../controls/Button.tsx";
import { Term } from "../controls/Term.tsx";
import { axisNames } from "../geometry/projection.ts";
import { useComparing, useProblem } from "../state/document.ts";
import { setProbe, useView } from "../state/view.ts";
import { componentMark, componentName } from "../text/component-names.ts";
import { fixed, percent, pointText } from "../text/format.ts";
import { useColours } from "../theme/palette.ts";

export function ProbePanel(): ReactNode {
  const probe = useView((view) => view.probe);
  const { result, stale } = useProbeReading();
  const comparing = useComparing();
  const hidden = useProblem(dimensionOf) - 2;
  const togglePin = (): void =>
    setProbe(probe?.pinned ? null : { point: useView.getState().camera.centre, pinned: true });
  return (
    <section
      className={`probe-panel ${probe ? (probe.pinned ? "pinned" : "") : "idle"}`}
      aria-label="Probe"
      aria-busy={stale}
    >
      <div className="section-head">
        <h2>
          <Term name="probe" />
        </h2>
        <span className="muted">{probe && `${comparing ? "in B " : ""}at ${pointText(probe.point)}`}</span>
        <IconButton
          icon={probe?.pinned ? PinOff : Pin}
          label={probe?.pinned ? "Unpin the probe" : "Pin the probe"}
          onClick={togglePin}
        />
      </div>
      {result ? (
        <Readout reading={result} stale={stale} onLine={hidden < 0} />
      ) : (
        <p className="note">
          {stale && result === undefined
            ? "Computing…"
            : result === null
              ? "At time 0 the cloud has not spread, so there is nothing to read here. Move the time on a little."
              : "Point at the stage, or tap it, to see where a particle there is bound and how it is steered."}
        </p>
      )}
      {hidden > 0 && (
        <p className="note">
          Probe and fields are averaged over the {hidden === 1 ? "hidden coordinate" : `${hidden} hidden coordinates`}.
        </p>
      )}
    </section>
  );
}

function Readout({
  reading: { responsibilities, control, score, lookUp, logDensity },
  stale,
  onLine,
}: {
  readonly reading: ProbeReading;
  readonly stale: boolean;
  readonly onLine: boolean;
}): ReactNode {
  const colours = useColours(responsibilities.length);
  const names = axisNames(useView((view) => view.axes));
  const numbers = (vector: Vector | null): ReactNode =>
    (vector ?? [null]).slice(onLine ? -1 : 0).map((value, i) => (
      <td key={i} data-axis={vector?.length === 2 && !onLine ? names[i] : undefined}>
        {value === null ? "–" : fixed(value)}
      </td>
    ));
  return (
    <>
      <ul
        className={`shares ${staleClass(stale)}`}
        aria-label="Responsibilities"
        tabIndex={responsibilities.length > 4 ? 0 : undefined}
      >
        {responsibilities.map((share, k) => (
          <li key={k} aria-label={`${componentName("target", k)}: ${percent(share)}`}>
            <b>{componentMark("target", k)}</b>
            <span className="bar">
              <i style={{ width: percent(share), background: colours[k] }} />
            </span>
            <span>{percent(share)}</span>
          </li>
        ))}
      </ul>
      <table className={`readout ${staleClass(stale)}`}>
        <tbody>
          {(
            [
              ["control", control],
              ["score", score],
              ["lookUp", lookUp],
              ["logDensity", logDensity === null ? null : [logDensity]],
            ] as const
          ).map(([name, vector]) => (
            <tr key={name}>
              <th scope="row">
                <Term name={name} />
              </th>
              {numbers(vector)}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
