import { useState, type ReactNode } from "react";
import { largest, sum, type Rows } from "../../../math/linalg/vector.ts";
import { totalCost } from "../../../math/metrics/costs.ts";
import {
  COUPLINGS,
  legEndsOf,
  stopsOf,
  type BridgeProblem,
  type Component,
  type Coupling,
} from "../../../math/model.ts";
import type { Estimate } from "../../../math/sampling/expectation.ts";
import { endOfLeg } from "../../../problem/edits/components.ts";
import { setCoupling } from "../../../problem/edits/edit.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { Segmented, Select } from "../../foundation/controls/Choices.tsx";
import { Section } from "../../foundation/controls/Row.tsx";
import { Table } from "../../foundation/controls/Table.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { edit, useTimeScale } from "../../foundation/state/document.ts";
import { useBridgeProblem } from "../../foundation/state/run.ts";
import { fixed } from "../../foundation/text/format.ts";
import type { CouplingTrial } from "../../services/analysis/analysis-worker.ts";
import { staleClass, useAnalysis, type Analysis } from "../../services/analysis/use-analysis.ts";
import { FitStartsButton } from "../../views/stage/FitStartsButton.tsx";
import { PlanMatrix } from "./PlanMatrix.tsx";
import { SplitRow } from "./SplitRow.tsx";
import "./coupling.css";

const LABELS: Record<Coupling, string> = { independent: "Independent", matched: "Matched", schrodinger: "Schrödinger" };
const THROTTLE_MILLISECONDS = 250;

/** A note on how the couplings compare in cost with the Schrödinger bridge, which is the cheapest coupling. */
function costComparisonNote(problem: BridgeProblem, hasDividedStart: boolean): string {
  const { source } = problem;
  const isOne = (components: readonly Component[]): boolean =>
    components.filter(({ weight }) => weight > 0).length === 1;
  const singles = stopsOf(problem).map(({ components }) => isOne(components));
  if (source.kind === "samples")
    return "The Matched coupling needs a start that is a Gaussian mixture. You can fit a mixture to these points.";
  if (source.kind === "point" && singles.length === 2)
    return "All particles start at one point, so there is nothing to match. Every coupling gives the Schrödinger bridge, which has the lowest possible cost.";
  if (singles.every(Boolean))
    return "From one Gaussian to another, Matched is exactly the Schrödinger bridge, which has the lowest possible cost.";
  if (problem.coupling === "schrodinger")
    return "The Schrödinger bridge is the cheapest way between its actual start and end, which are shaded on the stage. The other couplings join the outlined start and end that you asked for. So the costs are comparable only if the KL divergence under the legend is near 0.";
  const bound =
    "Between mixtures, Matched costs at least as much as the Schrödinger bridge, which has the lowest possible cost";
  return hasDividedStart
    ? `${bound}. To bring Matched close to that cost, split each wide start that sends particles to several endings.`
    : `${bound}. Here the two are close, because each start sends nearly all its particles to one ending.`;
}

/** A start counts as divided if its main ending receives less than this share of its particles. */
const UNDIVIDED_SHARE = 0.95;

/** The row of the plan that sends the most weight to endings other than its main one, or −1 if no start is divided. */
function mostDividedStart(plan: Rows): number {
  const strays = plan.map((row) => (largest(row) < UNDIVIDED_SHARE * sum(row) ? sum(row) - largest(row) : 0));
  return largest(strays) > 0 ? strays.indexOf(largest(strays)) : -1;
}

const costText = (cost?: Estimate): string =>
  !cost ? "–" : `${fixed(cost.value, 2)}${cost.standardError >= 0.005 ? ` ± ${fixed(cost.standardError, 2)}` : ""}`;

/**
 * Each coupling has its own request to the worker, so that a slow coupling does not delay the results of the others.
 */
function useTrial(problem: BridgeProblem, coupling: Coupling): Analysis<CouplingTrial> {
  return useAnalysis(
    () => ({ label: "Comparing the couplings", problem, ask: (worker) => worker.tryCoupling(problem, coupling) }),
    [problem, coupling],
    THROTTLE_MILLISECONDS,
  );
}

export function CouplingEditor(): ReactNode {
  const problem = useBridgeProblem("current");
  const trials = {
    independent: useTrial(problem, "independent"),
    matched: useTrial(problem, "matched"),
    schrodinger: useTrial(problem, "schrodinger"),
  };
  const { result, error, stale } = trials[problem.coupling];
  const costOf = (coupling: Coupling): Estimate | undefined =>
    trials[coupling].error ? undefined : trials[coupling].result?.cost;
  const [chosen, choose] = useState(0);
  const { textOf, format } = useTimeScale();
  const ends = legEndsOf(problem);
  const leg = Math.min(chosen, ends.length - 1);
  const plan = error ? undefined : result?.plans?.at(leg);
  const from = leg > 0 ? leg - 1 : "source";
  const isMatched = problem.coupling === "matched";
  const dividedStarts = trials.matched.result?.plans?.map(mostDividedStart) ?? [0];
  const hasDividedStart = dividedStarts.some((row) => row >= 0);
  const splits = isMatched && !stale && (leg > 0 || problem.source.kind === "mixture") && dividedStarts[leg] >= 0;
  const rows = COUPLINGS.map((coupling) => [
    LABELS[coupling],
    <span className={staleClass(trials[coupling].stale)}>{costText(costOf(coupling))}</span>,
  ]);
  const refusal = problem.source.kind === "samples" ? undefined : trials.schrodinger.result?.refusal;
  const offered = COUPLINGS.filter(
    (coupling) => coupling !== "schrodinger" || coupling === problem.coupling || problem.waypoints.length === 0,
  );
  const legNames = ends.map(({ time }, n) => [n, `${textOf(ends[n - 1]?.time ?? 0)} to ${format(time)}`]);

  return (
    <>
      <Section term="coupling">
        {(problem.coupling !== "independent" || problem.source.kind !== "samples") && (
          <Segmented
            label="Coupling"
            options={Object.fromEntries(offered.map((coupling) => [coupling, LABELS[coupling]]))}
            value={problem.coupling}
            onChange={(coupling) => edit(setCoupling(coupling))}
          />
        )}
        <Table
          className="readout"
          aria-label="Total cost of each coupling"
          aria-busy={COUPLINGS.some((coupling) => trials[coupling].stale)}
          columns={[<Term entry={totalCost} />]}
          rows={rows}
        />
        <p className="note">{costComparisonNote(problem, hasDividedStart)}</p>
        {refusal && <p className="note">{refusal}</p>}
        {problem.source.kind === "samples" && (
          <div className="actions">
            <FitStartsButton />
          </div>
        )}
        {splits && plan && <SplitRow side={from} index={dividedStarts[leg]} room={LIMITS.components - plan.length} />}
      </Section>
      {plan && (
        <Section
          term="plan"
          aside={
            ends.length > 1 && (
              <Select
                label="Leg"
                options={Object.fromEntries(legNames)}
                value={String(leg)}
                onChange={(n) => choose(Number(n))}
              />
            )
          }
        >
          <div className={staleClass(stale)}>
            <PlanMatrix plan={plan} from={from} to={endOfLeg(problem, leg)} />
          </div>
        </Section>
      )}
    </>
  );
}
