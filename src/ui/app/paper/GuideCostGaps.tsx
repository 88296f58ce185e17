import type { ReactNode } from "react";
import { largest, smallest } from "../../../math/linalg/vector.ts";
import type { H1Result } from "../../../teaching/paper/experiments.ts";
import { publishedFor } from "../../../teaching/paper/published.ts";
import { Table } from "../../foundation/controls/Table.tsx";
import { fixed } from "../../foundation/text/format.ts";

/**
 * Compares each published guide cost with the exact cost, and shows how much of the gap the paper's Euler steps
 * explain.
 */
export function GuideCostGaps({ rows }: { readonly rows: readonly H1Result[] }): ReactNode {
  const gaps = rows.map((row) => (publishedFor(row)?.[1] ?? NaN) - row.guideCost);
  const scores = rows.map(({ eulerBias, guideCostError }, n) => (gaps[n] - eulerBias) / guideCostError);
  return (
    <section className="exhibit" aria-label="Why the published guide costs are higher">
      <h3>Why the published guide costs are higher</h3>
      <p className="muted">
        All twelve published guide costs are higher than the exact costs, and we can explain only part of the gap. The
        paper measures them on 1,024 particles that take 600 Euler steps. Those steps leave the cloud a little too wide
        in every coordinate, which raises the cost in proportion to the dimension.
      </p>
      <Table
        className="results summed"
        columns={["Run", "Paper minus exact", "Euler's steps add", "Standard error", "The rest, in standard errors"]}
        rows={rows.map(({ dimension, protocol, eulerBias, guideCostError }, n) => [
          `d = ${dimension}, ${protocol}`,
          ...[gaps[n], eulerBias, guideCostError].map((value) => fixed(value)),
          fixed(scores[n], 1),
        ])}
      />
      <p className="muted">
        The rest of the gap is {fixed(smallest(scores), 1)} to {fixed(largest(scores), 1)} standard errors, and is
        always positive. With a shared seed, the three protocols have almost the same sampling error, so the twelve runs
        may amount to only four independent samples, one per dimension. Four samples are all too high by chance one time
        in sixteen. We do not have the paper&rsquo;s samples, so this part of the gap remains unexplained.
      </p>
    </section>
  );
}
