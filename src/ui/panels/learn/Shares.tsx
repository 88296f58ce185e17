import type { ReactNode } from "react";
import { PENALTIES, type LossShare } from "../../../math/learning/loss.ts";
import { sum } from "../../../math/linalg/vector.ts";
import type { Problem } from "../../../problem/problem.ts";
import { Table } from "../../foundation/controls/Table.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { useBridgeProblem } from "../../foundation/state/run.ts";
import { fixed, percent } from "../../foundation/text/format.ts";
import { LEARNING } from "../../foundation/text/learning-glossary.ts";
import { staleClass, useAnalysis } from "../../services/analysis/use-analysis.ts";
import { useLearning, type RunRecord } from "./progress.ts";

const THROTTLE_MILLISECONDS = 250;

export const totalOf = (shares: readonly LossShare[]): number => sum(shares.map(({ amount }) => amount));

/**
 * A table of the terms of the loss. After a learning run it shows their values before and after the run. Otherwise it
 * shows their current values.
 */
export function Shares({
  problem,
  run: { shares },
}: {
  readonly problem: Problem;
  readonly run: RunRecord;
}): ReactNode {
  const solved = useBridgeProblem("current");
  const isWanted = useLearning(({ phase }) => phase === "idle") && !shares;
  const { result, stale } = useAnalysis(
    () => (isWanted ? { label: "Computing the loss", problem: solved, ask: (worker) => worker.shares(problem) } : null),
    [solved, problem, isWanted],
    THROTTLE_MILLISECONDS,
  );
  const columns = shares ? [shares.before, shares.after] : result ? [result] : [];
  const totals = columns.map(totalOf);
  const rows = (columns.at(0) ?? []).flatMap(({ label }, n) => {
    const amounts = columns.map((column) => column[n].amount);
    return label === PENALTIES && amounts.every((amount) => amount === 0)
      ? []
      : [[label, ...amounts.map((amount, c) => <Share amount={amount} share={amount / totals[c] || 0} />)]];
  });
  return (
    <section className="section">
      <h2>
        <Term entry={LEARNING.shares} />
      </h2>
      <Table
        columns={shares ? ["Term", "Before", "After"] : ["Term", "Now"]}
        rows={[...rows, ["Total", ...totals.map((total) => fixed(total, 2))]]}
        className={`readout loss-terms ${staleClass(stale)}`}
        aria-label={LEARNING.shares.label}
        aria-busy={stale}
      />
    </section>
  );
}

function Share({ amount, share }: { readonly amount: number; readonly share: number }): ReactNode {
  return (
    <>
      {" "}
      <span className="share">{percent(share, 0)}</span> {fixed(amount, 2)}
      <i style={{ width: percent(share) }} />
    </>
  );
}
