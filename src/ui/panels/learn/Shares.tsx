import { useMemo, type ReactNode } from "react";
import { PENALTIES, type LossShare } from "../../../math/learning/loss.ts";
import { sum } from "../../../math/linalg/vector.ts";
import type { Problem } from "../../../problem/problem.ts";
import { TableHead } from "../../foundation/controls/TableHead.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { useBridgeProblem } from "../../foundation/state/run.ts";
import { fixed, percent } from "../../foundation/text/format.ts";
import { LEARNING } from "../../foundation/text/learning-glossary.ts";
import type { AnalysisRequest } from "../../services/analysis/analysis-queue.ts";
import { staleClass, useAnalysis } from "../../services/analysis/use-analysis.ts";
import { useLearning, type RunRecord } from "./progress.ts";

const THROTTLE_MILLISECONDS = 250;

export const totalOf = (shares: readonly LossShare[]): number => sum(shares.map(({ amount }) => amount));

/** The terms that this problem has: before and after a run, and otherwise as they are now. */
export function Shares({
  problem,
  run: { shares },
}: {
  readonly problem: Problem;
  readonly run: RunRecord;
}): ReactNode {
  const solved = useBridgeProblem("current");
  const isWanted = useLearning(({ phase }) => phase === "idle") && !shares;
  const request = useMemo(
    (): AnalysisRequest<LossShare[]> | null =>
      isWanted ? { label: "Computing the loss", problem: solved, ask: (worker) => worker.shares(problem) } : null,
    [solved, problem, isWanted],
  );
  const { result, stale } = useAnalysis(request, THROTTLE_MILLISECONDS);
  const columns = shares ? [shares.before, shares.after] : result ? [result] : [];
  const totals = columns.map(totalOf);
  const rows = (columns.at(0) ?? []).flatMap(({ label }, n) => {
    const amounts = columns.map((column) => column[n].amount);
    return label === PENALTIES && amounts.every((amount) => amount === 0) ? [] : { label, amounts };
  });
  return (
    <section className="section">
      <h2>
        <Term entry={LEARNING.shares} />
      </h2>
      <table className={`readout loss-terms ${staleClass(stale)}`} aria-label={LEARNING.shares.label} aria-busy={stale}>
        <TableHead columns={shares ? ["Term", "Before", "After"] : ["Term", "Now"]} />
        <tbody>
          {rows.map(({ label, amounts }) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              {amounts.map((amount, c) => (
                <Share key={c} amount={amount} share={amount / totals[c] || 0} />
              ))}
            </tr>
          ))}
          <tr className="total">
            <th scope="row">Total</th>
            {totals.map((total, c) => (
              <td key={c}>{fixed(total, 2)}</td>
            ))}
          </tr>
        </tbody>
      </table>
    </section>
  );
}

function Share({ amount, share }: { readonly amount: number; readonly share: number }): ReactNode {
  return (
    <td>
      <span className="share">{percent(share, 0)}</span> {fixed(amount, 2)}
      <i style={{ width: percent(share) }} />
    </td>
  );
}
