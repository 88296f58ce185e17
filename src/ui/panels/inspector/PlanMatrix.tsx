import type { CSSProperties, ReactNode } from "react";
import { largest, type Rows } from "../../../math/linalg/vector.ts";
import type { Side } from "../../../problem/edits/components.ts";
import { componentMark, componentName } from "../../foundation/text/component-names.ts";
import { percent } from "../../foundation/text/format.ts";
import { useColours } from "../../foundation/theme/palette.ts";

interface PlanMatrixProps {
  readonly plan: Rows;
  readonly from: Side;
  readonly to: Side;
}

/** A plan with more rows or columns than this has no room for numbers, so it is drawn as a heat map. */
const MOST_NUMBERED = { rows: 16, columns: 8 };

/**
 * The share of particles that goes from each start (row) to each ending (column). A cell has the colour of its ending,
 * and a larger share has a stronger colour.
 */
export function PlanMatrix({ plan, from, to }: PlanMatrixProps): ReactNode {
  const colours = useColours(plan[0].length);
  const top = largest(plan.map(largest));
  const describe = (i: number, k: number): string =>
    `${componentMark(from, i)} to ${componentMark(to, k)}: ${percent(plan[i][k])}`;

  if (plan.length > MOST_NUMBERED.rows || plan[0].length > MOST_NUMBERED.columns) {
    return (
      <svg
        className="plan-picture"
        viewBox={`0 0 ${plan[0].length} ${plan.length}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`The plan, with ${plan.length} starts in rows and ${plan[0].length} endings in columns`}
      >
        {plan.flatMap((row, i) =>
          row.map(
            (share, k) =>
              share > top / 200 && (
                <rect key={`${i} ${k}`} x={k} y={i} width={1} height={1} fill={colours[k]} opacity={share / top}>
                  <title>{describe(i, k)}</title>
                </rect>
              ),
          ),
        )}
      </svg>
    );
  }
  return (
    <table className="plan" aria-label="Plan, in percent">
      <thead>
        <tr>
          <td>%</td>
          {plan[0].map((_, k) => (
            <th key={k} scope="col" title={componentName(to, k)}>
              {componentMark(to, k)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {plan.map((row, i) => (
          <tr key={i}>
            <th scope="row">{componentMark(from, i)}</th>
            {row.map((share, k) => (
              <td
                key={k}
                title={describe(i, k)}
                style={{ "--colour": colours[k], "--depth": `${(45 * share) / top}%` } as CSSProperties}
              >
                {share < 0.0005 ? "0" : (100 * share).toFixed(1)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
