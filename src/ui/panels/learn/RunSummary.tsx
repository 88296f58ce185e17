import type { ReactNode } from "react";
import { corridorLoss } from "../../../math/metrics/corridor-loss.ts";
import { numberOf, type Metric } from "../../../math/metrics/metric.ts";
import { obstacleLoss } from "../../../math/metrics/obstacles.ts";
import { statesRisk } from "../../../math/objective.ts";
import { counted, listed } from "../../../problem/input-error.ts";
import type { Problem } from "../../../problem/problem.ts";
import { anyObstacleReading, type RiskVerdict } from "../../../problem/risk-verdicts.ts";
import type { Verdict } from "../../../problem/verdicts.ts";
import { fixed } from "../../foundation/text/format.ts";
import { useMetrics } from "../../services/analysis/SharedAnalyses.tsx";
import type { RunRecord } from "./progress.ts";
import { totalOf } from "./Shares.tsx";

/** The corridor and obstacle terms that this problem's loss has, each with the metric that reports it. */
export const routeTermsOf = ({ objective }: Problem): { key: "corridor" | "obstacles"; metric: Metric }[] => [
  ...(objective.corridor ? [{ key: "corridor" as const, metric: corridorLoss }] : []),
  ...(objective.obstacles.some(({ risk }) => risk === undefined)
    ? [{ key: "obstacles" as const, metric: obstacleLoss }]
    : []),
];

/** The summary warns if learning raised the total loss by more than this fraction. */
const NOTICEABLE = 0.01;

function aimsSummary(verdicts: readonly Verdict[] = []): string {
  const unmet = verdicts.flatMap(({ isMet }, n) => (isMet ? [] : String(n + 1)));
  if (unmet.length > 0) return ` ${unmet.length > 1 ? `Aims ${listed(unmet)} are` : `Aim ${unmet[0]} is`} not met.`;
  return ["", " The aim is met."].at(verdicts.length) ?? " Every aim is met.";
}

function risksSummary(risks: readonly RiskVerdict[] = []): string {
  if (risks.length === 0) return "";
  return ` ${anyObstacleReading(risks)}${risks.some(({ isMet }) => isMet === false) ? " An obstacle's risk is above its limit." : ""}`;
}

interface RunSummaryProps {
  readonly problem: Problem;
  readonly run: RunRecord;
  readonly ended: boolean;
}

export function RunSummary({
  problem,
  run: { history, bestLosses, shares, verdicts, risks },
  ended,
}: RunSummaryProps): ReactNode {
  const { result, stale } = useMetrics().pinned;
  if (ended && history.length === 1)
    return `No step lowered the loss. Either the loss is already at its minimum, or the cloud is so far away that small changes do not affect the loss.${aimsSummary(verdicts)}${risksSummary(risks)}`;
  const last = (ended && bestLosses) || history[history.length - 1];
  const term = routeTermsOf(problem).at(0);
  const loss = `${term?.metric.label.toLowerCase() ?? "total loss"} ${fixed(last[term?.key ?? "total"], 4)}`;
  const ofA = stale ? undefined : result?.readings.find(({ metric }) => metric === term?.metric.name)?.value;
  const against = ofA === undefined || ofA === null ? "" : `, against ${fixed(numberOf(ofA), 4)} for A`;
  // Keeping an obstacle's risk within its limit may raise the other terms, so a higher total is then no cause to warn.
  const isWorse =
    ended && !statesRisk(problem) && shares && totalOf(shares.after) > (1 + NOTICEABLE) * totalOf(shares.before);
  const worse = isWorse ? " The total loss is higher than before. Undo brings back your previous protocol." : "";
  return `${ended ? "Learned in" : "So far"} ${counted(history.length - 1, "step")}: ${loss}${against}.${worse}${aimsSummary(verdicts)}${risksSummary(risks)}`;
}
