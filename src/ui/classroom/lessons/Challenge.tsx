import { Check, Circle } from "lucide-react";
import type { ReactNode } from "react";
import type { OpenLesson } from "../../../formats/document.ts";
import { metricNamed } from "../../../math/metrics/index.ts";
import { absenceOf, meets } from "../../../teaching/goals.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { isUnmarked } from "../../foundation/state/lesson.ts";
import { openDialog } from "../../foundation/state/shell.ts";
import { staleClass } from "../../services/analysis/use-analysis.ts";
import { controlList, metricText, goalText } from "./names.ts";
import type { Verdict } from "./use-verdict.ts";

export function Challenge({ open, verdict }: { readonly open: OpenLesson; readonly verdict: Verdict }): ReactNode {
  const { goals = [], writtenQuestion } = open.lesson.steps[open.step];
  const { values, changes, met, stale, error } = verdict;
  const absent = goals.find((_, i) => values[i] === null);
  const isUnanswered = writtenQuestion !== undefined && open.student === undefined && !open.answer?.trim();
  const unmarked = isUnmarked(open);
  const success = unmarked ? "Goal met, in the student's own copy of the task." : "Goal met.";
  return (
    <div className={`challenge ${met && !unmarked ? "met" : ""}`} aria-busy={stale}>
      <ul className={staleClass(stale)} aria-label="Goals" tabIndex={goals.length > 2 ? 0 : undefined}>
        {goals.map((goal, i) => (
          <li key={i}>
            {meets(goal, values[i] ?? null) ? (
              <Check role="img" aria-hidden={false} aria-label="met" />
            ) : (
              <Circle aria-hidden />
            )}
            <span>
              <Term entry={metricNamed(goal.figure)} />
              {goalText(goal, open.lesson.steps[open.step].setup.problem)}
            </span>
            <b>{metricText(goal.figure, values[i] ?? null)}</b>
          </li>
        ))}
      </ul>
      <p aria-live="polite">
        {goals.length > 0 && (
          <strong className={staleClass(stale)}>
            {stale && values.length === 0 ? "Checking…" : met ? success : "Not yet."}
          </strong>
        )}{" "}
        {goals.length > 2 &&
          !met &&
          values.length > 0 &&
          `${goals.filter((goal, i) => meets(goal, values[i] ?? null)).length} of ${goals.length} goals are met. `}
        {error ?? (!stale && absent && `${absenceOf(absent.figure)} `)}
        {isUnanswered && <span className="aside">This task also asks for a written answer. </span>}
        {changes.length > 0 && `These settings are locked, but were changed: ${controlList(changes)}.`}
      </p>
      {open.student === undefined && <Button onClick={() => openDialog("hand-in")}>Hand in…</Button>}
    </div>
  );
}
