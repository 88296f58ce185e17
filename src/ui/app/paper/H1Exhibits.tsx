import type { ReactNode } from "react";
import type { ModeError } from "../../../math/checks/particle-check.ts";
import { unitVector } from "../../../math/linalg/vector.ts";
import { listed } from "../../../problem/input-error.ts";
import { H1_PROTOCOLS, h1Problem } from "../../../problem/presets/h1.ts";
import type { H1Result } from "../../../teaching/paper/experiments.ts";
import { publishedFor } from "../../../teaching/paper/published.ts";
import { Table } from "../../foundation/controls/Table.tsx";
import { principalAxesOf } from "../../foundation/geometry/target-axes.ts";
import { fixed } from "../../foundation/text/format.ts";
import { Chart } from "../../views/charts/Chart.tsx";
import { bandPoint, varianceSeries } from "../../views/charts/particle-check-series.ts";
import type { Series } from "../../views/charts/series.ts";
import { Exhibit } from "./Exhibit.tsx";
import { GuideCostGaps } from "./GuideCostGaps.tsx";
import { Snapshots } from "./Snapshots.tsx";

const SHOWN = [h1Problem({ dimension: 16, branches: 4, locals: 2, protocol: "B2" })];
const PLANES = {
  "trunk plane": [0, 1].map((axis) => unitVector(16, axis)),
  "top two principal components": principalAxesOf(SHOWN[0]),
};
const TIMES = [0.05, 0.25, 0.5, 0.75, 0.95];
const BLOCKS = ["trunk", "branch", "local"];

const REASONS = {
  modes:
    "By symmetry, the endings have equal expected shares under every protocol, so the mode-weight error is pure sampling noise. Nine in ten sets of 1,024 perfect samples have an error inside the band.",
  uneven:
    "Even allowing for that, the paper's errors at d = 16 lie far outside the band. We attribute them to one unusually uneven random sample, but cannot check this.",
  branching:
    "Our guide costs and branching times are exact, whereas the paper estimates them from particles. The exact branching times at d = 16 and d = 32 are equal.",
};

const finalError = ({ particleCheck }: H1Result): ModeError =>
  particleCheck.modeErrors[particleCheck.modeErrors.length - 1];
const REPORTED_METRICS = [
  { title: "Mode-weight error", of: (row: H1Result) => finalError(row).error, decimals: 3 },
  { title: "Guide cost", of: (row: H1Result) => row.guideCost, decimals: 2 },
  { title: "Branching time", of: (row: H1Result) => row.branchingTime, decimals: 2 },
];

/** Returns sentences that name every run whose mode-weight error, published or ours, lies outside the noise band. */
function outliersIn(rows: readonly H1Result[], nameOf: (row: H1Result) => string): string {
  const [theirs, ours] = [(row: H1Result) => publishedFor(row)?.[0], (row: H1Result) => finalError(row).error].map(
    (errorOf) =>
      (["above", "below"] as const).flatMap((side) => {
        const outside = rows.filter((row) => {
          const error = errorOf(row) ?? NaN;
          const [low, high] = finalError(row).band;
          return side === "above" ? error > high : error < low;
        });
        const places = [...new Set(outside.map(nameOf))].map((name) => {
          const protocols = outside.filter((row) => nameOf(row) === name).map(({ protocol }) => protocol);
          return `${name} (${protocols.join(", ")})`;
        });
        return places.length > 0 ? `${side} the band at ${listed(places)}` : [];
      }),
  );
  const sentences = [
    theirs.length > 0 && `The paper's errors lie ${theirs.join(", and ")}.`,
    ours.length > 0 && `Ours lie ${ours.join(", and ")}.`,
    "One set of samples in ten falls outside the band by chance. Runs that share a seed tend to fall outside together, so the runs are not independent tests.",
  ];
  return theirs.length + ours.length > 0 ? sentences.filter(Boolean).join(" ") : "Every error lies within the band.";
}

function Sweep({
  rows,
  xName,
  xOf,
}: {
  rows: readonly H1Result[];
  xName: string;
  xOf: (row: H1Result) => number;
}): ReactNode {
  const baselineRows = rows.filter(({ protocol }) => protocol === "B0");
  const band: Series = {
    name: "noise alone",
    tone: 3,
    style: "band",
    points: baselineRows.map((row) => bandPoint(xOf(row), finalError(row).band)),
  };
  return (
    <div className="panels">
      {REPORTED_METRICS.map(({ title, of }, metric) => {
        const series = H1_PROTOCOLS.flatMap((name, tone): Series[] => {
          const own = rows.filter(({ protocol }) => protocol === name);
          const printed = own.flatMap(
            (row) =>
              publishedFor(row)
                ?.slice(metric, metric + 1)
                .map((y) => ({ x: xOf(row), y })) ?? [],
          );
          return [
            { name, tone, points: own.map((row) => ({ x: xOf(row), y: of(row) })) },
            { name: `${name}, paper`, tone, style: "dots", unlisted: true, points: printed },
          ];
        });
        return (
          <Chart
            key={title}
            title={`${title} by ${xName}`}
            xName={xName}
            xTicks={baselineRows.map(xOf)}
            errorName="halfBand"
            series={metric === 0 ? [band, ...series] : series}
            height={160}
          />
        );
      })}
    </div>
  );
}

const LEGEND_NOTE = "The lines are our results, and the dots are the published values.";

export function DimensionSweep({ rows }: { readonly rows: readonly H1Result[] }): ReactNode {
  const largest = h1Problem(rows[rows.length - 1]);
  const finals = rows.find(({ dimension }) => dimension === 16)?.particleCheck.exactVariances.at(-1) ?? [];
  return (
    <>
      <Exhibit
        title="H1-A: scaling with the dimension"
        problem={largest}
        opensWith={{ tab: "figures" }}
        notes={[
          LEGEND_NOTE,
          `${REASONS.modes} ${outliersIn(rows, ({ dimension }) => `d = ${dimension}`)} ${REASONS.uneven}`,
        ]}
      >
        <Sweep rows={rows} xName="d" xOf={({ dimension }) => dimension} />
      </Exhibit>
      <Exhibit title="H1-A: summary" problem={largest} opensWith={{ tab: "figures" }} notes={[REASONS.branching]}>
        <Table
          className="results paired"
          columns={["Run", ...REPORTED_METRICS.flatMap(({ title }) => [`${title}, paper`, "ours"]), "Noise band"]}
          rows={rows.map((row) => [
            `d = ${row.dimension}, ${row.protocol}`,
            ...REPORTED_METRICS.flatMap(({ of, decimals }, i) => [
              fixed(publishedFor(row)?.[i] ?? NaN, decimals),
              fixed(of(row), 3),
            ]),
            finalError(row)
              .band.map((edge) => fixed(edge))
              .join(" to "),
          ])}
        />
      </Exhibit>
      <GuideCostGaps rows={rows} />
      <Exhibit
        title="H1-A: block variances over time"
        problem={SHOWN[0]}
        opensWith={{ tab: "figures" }}
        notes={[
          `The lines are exact, and the dots are measured from 1,024 particles. At d = 16 the final variances of the trunk, branch and local blocks are ${finals.map((value) => fixed(value, 2)).join(", ")}. The paper's order, trunk < branch < local, holds for the standard deviations of a single ending, but not for the whole cloud.`,
        ]}
      >
        <div className="panels">
          {rows.map(({ dimension, protocol, particleCheck }) => (
            <Chart
              key={`${dimension} ${protocol}`}
              title={`d = ${dimension}, ${protocol}`}
              series={varianceSeries(particleCheck, BLOCKS)}
              height={120}
            />
          ))}
        </div>
      </Exhibit>
    </>
  );
}

export function ModeSweep({ rows }: { readonly rows: readonly H1Result[] }): ReactNode {
  return (
    <>
      <Exhibit
        title="H1-B: scaling with the modes"
        problem={h1Problem(rows[rows.length - 1])}
        opensWith={{ tab: "figures" }}
        notes={[
          `${LEGEND_NOTE} The paper gives numbers only for M = 8 endings.`,
          `Nine in ten sets of perfect samples have a mode-weight error inside the band. ${outliersIn(rows, ({ branches, locals }) => `M = ${branches * locals}`)}`,
        ]}
      >
        <Sweep rows={rows} xName="M" xOf={({ branches, locals }) => branches * locals} />
      </Exhibit>
      {Object.entries(PLANES).map(([name, axes]) => (
        <Exhibit
          key={name}
          title={`H1-C: the ${name}`}
          problem={SHOWN[0]}
          axes={axes}
          notes={[
            "Protocol B2 at d = 16 with 8 endings. The particles are drawn over the exact density, projected onto this plane.",
          ]}
        >
          <Snapshots problems={SHOWN} shares={TIMES} axes={axes} />
        </Exhibit>
      ))}
    </>
  );
}
