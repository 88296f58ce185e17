import type { ReactNode } from "react";
import type { ModeError } from "../../math/checks/particle-check.ts";
import { unitVector } from "../../math/linalg/vector.ts";
import { H1_PROTOCOLS, h1Problem } from "../../problem/presets/h1.ts";
import type { H1Result } from "../../teaching/paper/experiments.ts";
import { PUBLISHED_H1 } from "../../teaching/paper/published.ts";
import { Chart } from "../charts/Chart.tsx";
import { bandPoint, varianceSeries } from "../charts/particle-check-series.ts";
import type { Series } from "../charts/series.ts";
import { TableHead } from "../controls/TableHead.tsx";
import { principalAxesOf } from "../geometry/target-axes.ts";
import { fixed } from "../text/format.ts";
import { Exhibit } from "./Exhibit.tsx";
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
    "By symmetry every protocol expects equal weights, so a mode-weight error is all sampling noise; the band holds nine in ten sets of 1,024 perfect samples, and the paper's values at d = 16 share one unusually uneven draw.",
  branching:
    "Our guide costs and branching times are exact and the paper's are sampled, which is all that tells d = 16 from d = 32 there.",
};

const finalError = ({ particleCheck }: H1Result): ModeError =>
  particleCheck.modeErrors[particleCheck.modeErrors.length - 1];
const FIGURES = [
  { title: "Mode-weight error", of: (row: H1Result) => finalError(row).error, decimals: 3 },
  { title: "Guide cost", of: (row: H1Result) => row.guideCost, decimals: 2 },
  { title: "Branching time", of: (row: H1Result) => row.branchingTime, decimals: 2 },
];

function published({ dimension, branches, locals, protocol }: H1Result): readonly number[] | undefined {
  return branches === 4 && locals === 2 ? PUBLISHED_H1[dimension][H1_PROTOCOLS.indexOf(protocol)] : undefined;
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
  const firsts = rows.filter(({ protocol }) => protocol === "B0");
  const band: Series = {
    name: "noise alone",
    tone: 3,
    style: "band",
    points: firsts.map((row) => bandPoint(xOf(row), finalError(row).band)),
  };
  return (
    <div className="panels">
      {FIGURES.map(({ title, of }, figure) => {
        const series = H1_PROTOCOLS.flatMap((name, tone): Series[] => {
          const own = rows.filter(({ protocol }) => protocol === name);
          const printed = own.flatMap(
            (row) =>
              published(row)
                ?.slice(figure, figure + 1)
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
            xTicks={firsts.map(xOf)}
            errorName="halfBand"
            series={figure === 0 ? [band, ...series] : series}
            height={160}
          />
        );
      })}
    </div>
  );
}

const KEY = "Lines are ours, and dots the published values.";

export function DimensionSweep({ rows }: { readonly rows: readonly H1Result[] }): ReactNode {
  const largest = h1Problem(rows[rows.length - 1]);
  const finals = rows.find(({ dimension }) => dimension === 16)?.particleCheck.exactVariances.at(-1) ?? [];
  return (
    <>
      <Exhibit
        title="H1-A: scaling with the dimension"
        problem={largest}
        opensWith={{ tab: "figures" }}
        notes={[KEY, REASONS.modes]}
      >
        <Sweep rows={rows} xName="d" xOf={({ dimension }) => dimension} />
      </Exhibit>
      <Exhibit title="H1-A: summary" problem={largest} opensWith={{ tab: "figures" }} notes={[REASONS.branching]}>
        <table className="results">
          <TableHead columns={["Run", ...FIGURES.flatMap(({ title }) => [`${title}, paper`, "ours"]), "Noise band"]} />
          <tbody>
            {rows.map((row) => (
              <tr key={`${row.dimension} ${row.protocol}`}>
                <th scope="row">
                  d = {row.dimension}, {row.protocol}
                </th>
                {FIGURES.flatMap(({ title, of, decimals }, i) => [
                  <td key={title}>{fixed(published(row)?.[i] ?? NaN, decimals)}</td>,
                  <td key={i} className="ours">
                    {fixed(of(row), 3)}
                  </td>,
                ])}
                <td>
                  {finalError(row)
                    .band.map((edge) => fixed(edge))
                    .join(" to ")}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Exhibit>
      <Exhibit
        title="H1-A: block variances over time"
        problem={SHOWN[0]}
        opensWith={{ tab: "figures" }}
        notes={[
          `Lines are exact, and dots are 1,024 particles. At d = 16 the final variances are ${finals.map((value) => fixed(value, 2)).join(", ")}: the paper's order, trunk < branch < local, holds for the deviations of one component only.`,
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
        notes={[`${KEY} The paper prints numbers for M = 8 alone.`]}
      >
        <Sweep rows={rows} xName="M" xOf={({ branches, locals }) => branches * locals} />
      </Exhibit>
      {Object.entries(PLANES).map(([name, axes]) => (
        <Exhibit
          key={name}
          title={`H1-C: the ${name}`}
          problem={SHOWN[0]}
          axes={axes}
          notes={["Protocol B2 at d = 16 with 8 endings, over the exactly projected density."]}
        >
          <Snapshots problems={SHOWN} shares={TIMES} axes={axes} />
        </Exhibit>
      ))}
    </>
  );
}
