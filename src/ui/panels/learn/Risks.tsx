import type { ReactNode } from "react";
import type { Obstacle } from "../../../math/objective.ts";
import { changeObstacle, DEFAULT_RISK, setEveryRisk } from "../../../problem/edits/obstacles.ts";
import type { Problem } from "../../../problem/problem.ts";
import { anyObstacleReading } from "../../../problem/risk-verdicts.ts";
import { Allowed } from "../../foundation/controls/Allowed.tsx";
import { Button } from "../../foundation/controls/Button.tsx";
import { Checkbox } from "../../foundation/controls/Choices.tsx";
import { Section } from "../../foundation/controls/Row.tsx";
import { logScale, SliderField } from "../../foundation/controls/Slider.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { edit } from "../../foundation/state/document.ts";
import { percent } from "../../foundation/text/format.ts";
import { useRisks } from "../../services/analysis/SharedAnalyses.tsx";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { Advice } from "./Advice.tsx";
import type { RunRecord } from "./progress.ts";

/** The smallest risk that the user can enter, in per cent. */
const LEAST_RISK = 0.01;
const RISK_SCALE = logScale(0.1, 50);

export function RiskField({
  index,
  obstacle: { risk },
}: {
  readonly index: number;
  readonly obstacle: Obstacle;
}): ReactNode {
  const { result, stale, isOutdated = false } = useRisks().current;
  return (
    <>
      <p className={`note ${staleClass(stale || isOutdated)}`}>{result?.[index]?.reading ?? "Counting paths…"}</p>
      <Checkbox
        label="Let Learn limit the risk"
        checked={risk !== undefined}
        onChange={(on) => edit(changeObstacle(index, { risk: on ? DEFAULT_RISK : undefined }))}
      />
      {risk !== undefined && (
        <SliderField
          name={
            <>
              <Term name="risk" /> %
            </>
          }
          label="Greatest risk in per cent"
          value={Number((100 * risk).toPrecision(12))}
          min={LEAST_RISK}
          max={100}
          step={1}
          scale={RISK_SCALE}
          edit={(value) => changeObstacle(index, { risk: Number((value / 100).toPrecision(12)) })}
        />
      )}
    </>
  );
}

/**
 * Shows the share of paths that enter each obstacle, and whether it is within the limit. Only the verdicts of a
 * finished learning run say why a limit was not met.
 */
export function Risks({ problem, run }: { readonly problem: Problem; readonly run: RunRecord }): ReactNode {
  const { obstacles } = problem.objective;
  const { result, error, stale, isOutdated = false } = useRisks().current;
  if (obstacles.length === 0) return null;
  const verdicts = [run.risks, result].find((list) => list?.length === obstacles.length);
  const fading = staleClass((stale || isOutdated) && verdicts !== run.risks);
  return (
    <Section term="risk">
      {obstacles.map((_, index) => {
        const { isMet, reading, advice } = verdicts?.[index] ?? {};
        return (
          <div key={index} className="aim-card" role="group" aria-label={`Risk of obstacle ${index + 1}`}>
            <div className="aim-head">
              <span>Obstacle {index + 1}</span>
              {isMet !== undefined && (
                <strong className={`${isMet ? "met" : ""} ${fading}`}>{isMet ? "Met" : "Not met"}</strong>
              )}
            </div>
            <p className={fading}>{reading ?? error ?? "Counting paths…"}</p>
            <Advice advice={advice} />
          </div>
        );
      })}
      {verdicts && verdicts.length > 1 && <p className={`note ${fading}`}>In all, {anyObstacleReading(verdicts)}</p>}
      {obstacles.some(({ risk }) => risk === undefined) && (
        <Allowed control="corridor">
          <p className="note">Without a limit on the risk, Learn may hurry the cloud straight through an obstacle.</p>
          <Button onClick={() => edit(setEveryRisk(DEFAULT_RISK))}>
            Limit every risk to {percent(DEFAULT_RISK, 0)}
          </Button>
        </Allowed>
      )}
    </Section>
  );
}
