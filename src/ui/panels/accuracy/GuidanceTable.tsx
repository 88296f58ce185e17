import type { ReactNode } from "react";
import { range } from "../../../math/linalg/vector.ts";
import { FIXED_PARTICLES } from "../../../math/metrics/wording.ts";
import type { CloudSummary } from "../../../math/metrics/guidance.ts";
import { Table } from "../../foundation/controls/Table.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { useDocument, useProblem } from "../../foundation/state/document.ts";
import { useBridgeProblem, useSimulation } from "../../foundation/state/run.ts";
import { coordinateName, count, fixed, percent } from "../../foundation/text/format.ts";
import { staleClass, useAnalysis } from "../../services/analysis/use-analysis.ts";
import { DIFFUSION } from "../../foundation/text/diffusion-glossary.ts";

const THROTTLE_MILLISECONDS = 250;
/** The table gives the mean along at most this many coordinates. */
const MOST_MEANS = 3;

/** Compares the guided samples at the final time with the guided class and with the tilted density. */
export function GuidanceTable(): ReactNode {
  const problem = useBridgeProblem("current");
  const simulation = useSimulation();
  const coordinates = useProblem((each) => each.coordinates);
  // These settings change only when a drag ends, so that the measurement does not slow the stage down during the drag.
  const settled = useDocument(({ history }) => history.present.problem.simulation);
  const { result, error, stale } = useAnalysis(
    () => ({ label: "Measuring the guidance", problem, ask: (worker) => worker.guidanceSummary(settled) }),
    [problem, settled],
    THROTTLE_MILLISECONDS,
  );
  if (!result)
    return (
      <p className="note" aria-busy={stale}>
        {stale ? "Measuring…" : error}
      </p>
    );
  const { samples, ofClass, tilted } = result;
  const dimension = ofClass.mean.length;
  const row = (name: string, textOf: (summary: CloudSummary) => string): string[] => [
    name,
    ...[samples, ofClass, tilted].map((summary) => (summary ? textOf(summary) : "–")),
  ];
  return (
    <>
      <Table
        className={`readout ${staleClass(stale || settled.guidance !== simulation.guidance)}`}
        aria-label="The samples beside the class"
        aria-busy={stale}
        columns={["At the end", "Samples", "Class", <Term entry={DIFFUSION.tilted} />]}
        rows={[
          ...range(Math.min(dimension, MOST_MEANS)).map((j) =>
            row(`Mean ${coordinateName(j, dimension, coordinates)}`, ({ mean }) => fixed(mean[j], 2)),
          ),
          row("Spread", ({ spread }) => fixed(spread, 2)),
          row("Share in class", ({ classShare }) => percent(classShare, 1)),
        ]}
      />
      <p className="note">
        Measured on a fixed set of {count(FIXED_PARTICLES.count)} particles.
        {!tilted &&
          (dimension > 2
            ? " The tilted density is computed only in one or two dimensions."
            : " The tilted density is computed on a grid, and these endings are too narrow for it.")}
      </p>
    </>
  );
}
