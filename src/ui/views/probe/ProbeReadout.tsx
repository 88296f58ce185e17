import type { ReactNode } from "react";
import type { Vector } from "../../../math/linalg/vector.ts";
import { dimensionOf } from "../../../math/model.ts";
import { endOfLeg } from "../../../problem/edits/components.ts";
import { Table } from "../../foundation/controls/Table.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { axisNames } from "../../foundation/geometry/projection.ts";
import { useProblem } from "../../foundation/state/document.ts";
import { useView } from "../../foundation/state/view.ts";
import { componentMark, componentName } from "../../foundation/text/component-names.ts";
import { fixed, percent } from "../../foundation/text/format.ts";
import { GLOSSARY, type TermName } from "../../foundation/text/glossary.ts";
import { useColours } from "../../foundation/theme/palette.ts";
import type { ProbeReading } from "../../services/analysis/analysis-worker.ts";
import { staleClass } from "../../services/analysis/use-analysis.ts";

interface ProbeReadoutProps {
  readonly reading: ProbeReading;
  readonly stale: boolean;
  /** Whether to show the short form for the tooltip, which has only the most likely endings and no buttons. */
  readonly brief?: boolean;
}

export default function ProbeReadout({ reading, stale, brief }: ProbeReadoutProps): ReactNode {
  const { responsibilities, logDensity, leg } = reading;
  const onLine = useProblem(dimensionOf) === 1;
  const end = useProblem((problem) => endOfLeg(problem, leg));
  const shown = [...responsibilities.keys()]
    .sort((a, b) => responsibilities[b] - responsibilities[a])
    .slice(0, brief ? 4 : undefined)
    .sort((a, b) => a - b);
  const colours = useColours(responsibilities.length);
  const coordinates = useProblem((problem) => problem.coordinates);
  const names = axisNames(
    useView((view) => view.axes),
    coordinates,
  );
  const heading = (name: TermName): ReactNode => (brief ? GLOSSARY[name].label : <Term name={name} />);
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
        tabIndex={shown.length > 4 ? 0 : undefined}
      >
        {shown.map((k) => (
          <li key={k} aria-label={`${componentName(end, k)}: ${percent(responsibilities[k])}`}>
            <b>{componentMark(end, k)}</b>
            <span className="bar">
              <i style={{ width: percent(responsibilities[k]), background: colours[k] }} />
            </span>
            <span>{percent(responsibilities[k])}</span>
          </li>
        ))}
      </ul>
      <Table className={`readout ${staleClass(stale)}`}>
        {(["control", "score", "velocity", "lookUp", "logDensity"] as const).map((name) => (
          <tr key={name}>
            <th scope="row">{heading(name === "control" && reading.isForce ? "force" : name)}</th>
            {numbers(name === "logDensity" ? (logDensity === null ? null : [logDensity]) : reading[name])}
          </tr>
        ))}
      </Table>
    </>
  );
}
