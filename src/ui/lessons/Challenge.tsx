import { Check, Circle } from "lucide-react";
import { useEffect, type ReactNode } from "react";
import type { OpenLesson } from "../../formats/document.ts";
import { metricNamed } from "../../math/metrics/index.ts";
import { lockedChanges, meets } from "../../teaching/goals.ts";
import type { Goal } from "../../teaching/lesson.ts";
import { staleClass } from "../analysis/use-analysis.ts";
import { Button } from "../controls/Button.tsx";
import { Term } from "../controls/Term.tsx";
import { recordProgress } from "../navigation/lesson-progress.ts";
import { useDocument } from "../state/document.ts";
import { openDialog } from "../state/shell.ts";
import { CONTROL_LABELS, figureText, goalText } from "./names.ts";
import { useGoalValues } from "./use-goal-values.ts";

export function Challenge({ open, goals }: { readonly open: OpenLesson; readonly goals: readonly Goal[] }): ReactNode {
  const { name, student } = open;
  const step = open.lesson.steps[open.step];
  const { result: values = [], stale, error } = useGoalValues(goals);
  const tampered = lockedChanges(
    step,
    useDocument((state) => state.problem),
  );
  const met = tampered.length === 0 && goals.every((goal, i) => meets(goal, values[i] ?? null));
  useEffect(() => {
    if (met && !stale && name && student === undefined) recordProgress(name, { done: true });
  }, [met, stale, name, student]);

  return (
    <div className={`challenge ${met ? "met" : ""}`} aria-busy={stale}>
      <ul className={staleClass(stale)}>
        {goals.map((goal, i) => (
          <li key={i}>
            {meets(goal, values[i] ?? null) ? (
              <Check role="img" aria-hidden={false} aria-label="met" />
            ) : (
              <Circle aria-hidden />
            )}
            <span>
              <Term entry={metricNamed(goal.figure)} />
              {goalText(goal)}
            </span>
            <b>{typeof values[i] === "number" ? figureText(goal.figure, values[i]) : "–"}</b>
          </li>
        ))}
      </ul>
      <p aria-live="polite">
        <strong className={staleClass(stale)}>
          {stale && values.length === 0 ? "Checking…" : met ? "Goal met." : "Not yet."}
        </strong>{" "}
        {error}
        {tampered.length > 0 &&
          `Something locked was changed: ${tampered.map((control) => CONTROL_LABELS[control]).join(", ")}.`}
      </p>
      {student === undefined && <Button onClick={() => openDialog("hand-in")}>Hand in…</Button>}
    </div>
  );
}
