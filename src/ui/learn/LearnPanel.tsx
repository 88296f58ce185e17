import { Pause, Play, Sparkles, Square } from "lucide-react";
import type { ReactNode } from "react";
import type { Losses } from "../../math/learning/loss.ts";
import { corridorLoss } from "../../math/metrics/corridor-loss.ts";
import { numberOf } from "../../math/metrics/metric.ts";
import { obstacleLoss } from "../../math/metrics/obstacles.ts";
import { dimensionOf, type Protocol } from "../../math/model.ts";
import type { Corridor } from "../../math/objective.ts";
import { messageOf } from "../../problem/input-error.ts";
import { checkLearnable, startingNotes } from "../../problem/learning.ts";
import type { Problem } from "../../problem/problem.ts";
import { useFigures } from "../analysis/SharedAnalyses.tsx";
import { Chart } from "../charts/Chart.tsx";
import { lossSeries, protocolSeries } from "../charts/learning-series.ts";
import { Button } from "../controls/Button.tsx";
import { Section } from "../controls/Row.tsx";
import { Term } from "../controls/Term.tsx";
import { useDocument } from "../state/document.ts";
import { fixed } from "../text/format.ts";
import { pauseLearning, resumeLearning, startLearning, stopLearning, useLearning, useLossHistory } from "./learning.ts";
import { LearnSettings } from "./LearnSettings.tsx";

function whyNotLearnable(problem: Problem): string | null {
  if (dimensionOf(problem) !== 2)
    return `Learning needs a corridor or obstacles, which are 2-D, and this problem is ${dimensionOf(problem)}-D.`;
  if (!problem.objective?.corridor && !problem.objective?.obstacles?.length)
    return "Draw a corridor or add an obstacle, and Learn will steer the cloud by it.";
  try {
    checkLearnable(problem);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

export default function LearnPanel(): ReactNode {
  const {
    problem,
    history: { present },
  } = useDocument();
  const phase = useLearning((learning) => learning.phase);
  const history = useLossHistory(problem);
  const refusal = whyNotLearnable(problem);
  const { corridor, obstacles } = problem.objective ?? {};
  const shown = corridor ? "corridor" : "obstacles";
  const metric = corridor ? corridorLoss : obstacleLoss;
  const { result, stale } = useFigures().pinned;
  const ofA = stale ? undefined : result?.readings.find((reading) => reading.metric === metric.name);
  const before = ofA && numberOf(ofA.value);
  return (
    <>
      <Section term="learning">
        <div className="actions">
          {phase === "idle" && (
            <Button primary icon={Sparkles} disabled={refusal !== null} onClick={startLearning}>
              Learn
            </Button>
          )}
          {phase === "running" && (
            <Button icon={Pause} onClick={pauseLearning}>
              Pause learning
            </Button>
          )}
          {phase === "paused" && (
            <Button primary icon={Play} onClick={resumeLearning}>
              Resume
            </Button>
          )}
          {phase !== "idle" && (
            <Button icon={Square} title="Keep the best protocol so far" onClick={stopLearning}>
              Stop
            </Button>
          )}
        </div>
        <p className="note learning-status">
          {refusal ??
            (history.length > 0
              ? summary(history, shown, phase === "idle", before)
              : [
                  "Learn pins your present protocol as A, and one undo brings it back.",
                  ...startingNotes(present.problem),
                ].join(" "))}
        </p>
        {history.length > 1 && (
          <>
            <Chart
              title="Loss"
              xName="step"
              series={lossSeries(history, corridor && obstacles?.length ? ["corridor", "obstacles"] : [shown])}
              heading={<Term entry={metric} />}
              fromZero={false}
              height={84}
            />
            <Chart
              title="Total loss"
              xName="step"
              series={lossSeries(history, ["total"])}
              heading={<Term name="totalLoss" />}
              fromZero={false}
              height={84}
            />
          </>
        )}
      </Section>
      {corridor && <StepCharts protocol={problem.protocol} corridor={corridor} />}
      {dimensionOf(problem) === 2 && <LearnSettings disabled={phase !== "idle"} />}
    </>
  );
}

function summary(history: readonly Losses[], key: "corridor" | "obstacles", ended: boolean, ofA?: number): string {
  if (ended && history.length === 1)
    return "No step lowered the loss. Either it is at its least, or the cloud is too far away for the loss to feel it.";
  const last = ended
    ? history.reduce((best, losses) => (losses.total < best.total ? losses : best))
    : history[history.length - 1];
  const loss = `${key === "corridor" ? "corridor" : "obstacle"} loss ${fixed(last[key], 4)}`;
  const against = ofA === undefined ? "" : `, against ${fixed(ofA, 4)} for A`;
  return `${ended ? "Learned in" : "So far"} ${history.length - 1} steps: ${loss}${against}.`;
}

function StepCharts({ protocol, corridor }: { readonly protocol: Protocol; readonly corridor: Corridor }): ReactNode {
  const { offsets, stiffness } = protocolSeries(protocol, corridor);
  return (
    <div className="section">
      <Chart title="Offset" heading={<Term name="offset" />} series={[offsets]} linked height={84} />
      <Chart title="Stiffness across" heading={<Term name="transverse" />} series={[stiffness]} linked height={84} />
    </div>
  );
}
