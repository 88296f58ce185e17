import { useMemo, type ReactNode } from "react";
import { largest } from "../../../math/linalg/vector.ts";
import { setLearning } from "../../../problem/edits/edit.ts";
import type { Problem } from "../../../problem/problem.ts";
import { CONTOURS_IN_WORDS } from "../../../render/style.ts";
import type { CorridorResult } from "../../../teaching/paper/experiments.ts";
import { PUBLISHED_CORRIDORS } from "../../../teaching/paper/published.ts";
import { Table } from "../../foundation/controls/Table.tsx";
import { fieldText, fixed, percent } from "../../foundation/text/format.ts";
import { Chart } from "../../views/charts/Chart.tsx";
import { lossSeries, protocolSeries } from "../../views/charts/learning-series.ts";
import { NINE_TIMES } from "../../views/filmstrip/Strip.tsx";
import { Exhibit } from "./Exhibit.tsx";
import { useResults } from "./results.ts";
import { Snapshots } from "./Snapshots.tsx";

const LABELS = ["baseline · ", "learned · "];
const MERGING_TIMES = [0, 0.04, 0.08, 0.12, 0.16, 0.2, 0.25];
const HALF_WAY = [0.5];

const CAPTIONS = {
  e1: "The cloud leaves from a single point. Under the baseline protocol it cuts across the corridor's bend. The learned protocol pulls its mean up to the midline and narrows it. Both protocols land on the same target.",
  e2: "The cloud leaves from two entrances, and under both protocols the two streams merge before the bend. The learned protocol merges them sooner, and then follows the bend much as in E1.",
};

const REASONS = {
  loss: "The learned loss differs in the fourth digit because two updates in the paper's appendix A.4 hold only for matrices that commute. In its notation, the linear coefficient θₓ is recovered with X⁻¹, which should be X⁻ᵀ; and C is updated with Γ₂X⁻¹, which should be X⁻¹Φ₁₂. The baseline's stiffness is a multiple of the identity, which commutes with every matrix, so the baseline's loss agrees with the paper. This page computes only the corrected forms.",
  asInE1:
    "The learned loss differs from the paper in the fourth digit, and the published terminal errors are not zero. The causes are explained under “E1: terminal accuracy”.",
  optimiser:
    "This run uses Adam with an anchor weight of 0.5, which reproduces the published numbers. The paper's text describes plain gradient descent with a weight of 1, but with those settings E1 would end at a loss of 0.525.",
  terminal:
    "The published terminal errors arise because the paper stops just before the final time. Without that cutoff, the errors are zero apart from rounding.",
};

function stepsOf({ protocol, objective }: Problem): ReturnType<typeof protocolSeries> {
  if (!objective.corridor) throw new Error("This experiment has no corridor.");
  return protocolSeries(protocol, objective.corridor);
}

export function CorridorExhibits({ name, result }: Readonly<{ name: "e1" | "e2"; result: CorridorResult }>): ReactNode {
  const { problems, history, loss } = result;
  const [baseline, learned] = problems;
  const onlyLearned = useMemo(() => [learned], [learned]);
  const mixture = useResults(({ corridors }) => corridors["e2-mixture"]);
  const title = name.toUpperCase();
  const { offsets, stiffness } = stepsOf(learned);
  const peak = `The largest offset is ${fixed(largest(offsets.points.map(({ y }) => Math.abs(y))), 2)}, and the paper gives about ${PUBLISHED_CORRIDORS[name].peakOffset}.`;
  const sampleNote =
    name === "e2" &&
    mixture &&
    `The difference comes from the random sample, which put 38 of the 60 starts at the upper entrance. With the exact mixture as the source instead of a sample, the first offset ζ₁ is ${fixed(stepsOf(mixture.problems[1]).offsets.points[0].y, 2)}.`;
  const inside = `Much of the cloud still lies outside the drawn corridor. At half-time, learning raises the share inside the corridor from ${result.inside.map((share) => percent(share, 0)).join(" to ")}.`;
  const cause =
    name === "e1"
      ? "because the parameters that are learned cannot represent the baseline. Even before the first step, the baseline's stiffness of 3 in every direction is replaced by 15 across the corridor and 0.2 along it"
      : "because learning does not start from the baseline's stiffness. As in E1, it starts with a higher stiffness across the corridor";
  const start = `The curve starts at ${fixed(history[0].corridor ?? NaN, 2)}, below the baseline's ${fixed(loss[0], 2)}, ${cause}.`;
  const level = {
    name: "baseline",
    tone: 3,
    dashed: true,
    points: [0, history.length - 1].map((x) => ({ x, y: loss[0] })),
  };

  return (
    <>
      <Exhibit
        title={`${title}: baseline and learned protocol`}
        problem={learned}
        opensWith={{ pinned: baseline }}
        notes={[`${CAPTIONS[name]} ${inside}`]}
      >
        <Snapshots problems={problems} labels={LABELS} shares={NINE_TIMES} />
      </Exhibit>
      {name === "e2" && (
        <Exhibit
          title="E2: the entrances merge"
          problem={learned}
          opensWith={{ pinned: baseline }}
          notes={[`The exact density of 120 components, with contours at ${CONTOURS_IN_WORDS}.`]}
        >
          <Snapshots problems={problems} labels={LABELS} shares={MERGING_TIMES} particles={false} />
        </Exhibit>
      )}
      <Exhibit
        title={`${title}: loss history`}
        problem={setLearning({ optimizer: "adam" })(baseline)}
        opensWith={{ tab: "learn" }}
        notes={name === "e1" ? [start, REASONS.optimiser] : [start]}
      >
        <div className="panels">
          <Chart
            title={`${title} corridor loss`}
            xName="step"
            series={[...lossSeries(history, ["corridor"]), level]}
            fromZero={false}
            height={150}
          />
          <Chart
            title={`${title} total loss`}
            xName="step"
            series={lossSeries(history, ["total"])}
            fromZero={false}
            height={150}
          />
        </div>
      </Exhibit>
      <Exhibit
        title={`${title}: learned parameters`}
        problem={learned}
        opensWith={{ tab: "learn" }}
        notes={[sampleNote ? `${peak} ${sampleNote}` : peak]}
      >
        <div className="panels">
          <Snapshots problems={onlyLearned} shares={HALF_WAY} particles={false} />
          <Chart title={`${title} offset ζ`} series={[offsets]} height={170} />
          <Chart title={`${title} stiffness across`} series={[stiffness]} height={170} />
        </div>
      </Exhibit>
      <Exhibit
        title={`${title}: terminal accuracy`}
        problem={learned}
        opensWith={{ pinned: baseline, tab: "figures" }}
        notes={name === "e1" ? [REASONS.loss, REASONS.terminal] : [REASONS.asInE1]}
      >
        <AccuracyTable name={name} result={result} />
      </Exhibit>
    </>
  );
}

function AccuracyTable({ name, result }: { readonly name: "e1" | "e2"; readonly result: CorridorResult }): ReactNode {
  const published = PUBLISHED_CORRIDORS[name];

  const { source, target } = result.problems[0];
  const starts = source.kind === "samples" ? source.points.length : 0;
  const metric = (label: string, key: "loss" | "meanError" | "covarianceError"): string[] => [
    label,
    ...[0, 1].flatMap((i) => [
      fixed(published[key][i], 4),
      key === "loss" ? fixed(result[key][i], 4) : fieldText(result[key][i], 1),
    ]),
  ];
  const counts = (label: string, printed: number, ours: number): ReactNode[] => [label, printed, ours, printed, ours];
  const sizes = [
    counts("Starts B", 60, starts),
    counts("Components of the marginal", 120, starts * target.components.length),
  ];
  const rows = [
    metric("Corridor loss", "loss"),
    metric("Terminal mean error", "meanError"),
    metric("Terminal covariance error", "covarianceError"),
    ...(starts > 0 ? sizes : []),
    ["Best step", "–", "–", published.bestStep, result.bestStep],
  ];
  const columns = ["Metric", "Baseline, paper", "Baseline, ours", "Learned, paper", "Learned, ours"];
  return <Table className="results paired" columns={columns} rows={rows} />;
}
