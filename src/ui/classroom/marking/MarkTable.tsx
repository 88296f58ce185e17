import { Check } from "lucide-react";
import { useEffect, useRef, type MouseEvent, type ReactNode } from "react";
import type { Mark, Task } from "../../../formats/marking/mark.ts";
import { metricNamed } from "../../../math/metrics/index.ts";
import { Table } from "../../foundation/controls/Table.tsx";
import { useLesson } from "../../foundation/state/lesson.ts";
import { capitalised } from "../../foundation/text/format.ts";
import { openMark } from "../../views/import/marks.ts";
import { controlList, metricText, goalText } from "../lessons/names.ts";

export function MarkTable({ task, marks }: { readonly task: Task; readonly marks: readonly Mark[] }): ReactNode {
  const { goals = [], writtenQuestion } = task.lesson.steps[task.step];
  const hasAnswers = writtenQuestion !== undefined || marks.some(({ answer }) => answer);
  const shown = useLesson()?.marked?.row;
  const current = useRef<HTMLTableRowElement>(null);
  // Scroll to the current row one frame later, because the dialog is not yet open when this effect runs.
  useEffect(() => void requestAnimationFrame(() => current.current?.scrollIntoView({ block: "center" })), []);
  const columns = [
    "Name",
    "Result",
    ...goals.map(
      (goal) => `${metricNamed(goal.figure).label}${goalText(goal, task.lesson.steps[task.step].setup.problem)}`,
    ),
    ...(goals.length > 0 ? ["Goals met"] : []),
    "Locked, but changed",
    ...(hasAnswers ? ["Answer"] : []),
    "Notes",
  ];
  const open = (row: number) => (event: MouseEvent) => {
    // Do not open the hand-in if the click only selected text, for example to copy an answer.
    if (event.target instanceof HTMLButtonElement || getSelection()?.isCollapsed !== false) openMark(task, row);
  };

  return (
    <div className="marks" role="region" aria-label="Marks" tabIndex={0}>
      <Table columns={columns}>
        {marks.map(({ student, source, result, figures, met, lockedChanges, answer, notes, setup }, row) => (
          <tr key={row} ref={row === shown ? current : null} aria-current={row === shown} onClick={open(row)}>
            <th scope="row" title={source}>
              {setup ? <button className="link">{student || "No name"}</button> : student || "–"}
            </th>
            <td>
              <span className="result" data-result={result}>
                {capitalised(result)}
              </span>
            </td>
            {goals.map(({ figure }, i) => (
              <td key={i} className="figure-cell">
                {metricText(figure, figures[i])}
                {met[i] && <Check role="img" aria-hidden={false} aria-label="met" />}
              </td>
            ))}
            {goals.length > 0 && (
              <td className="figure-cell">{setup ? `${met.filter(Boolean).length} of ${goals.length}` : "–"}</td>
            )}
            <td>{capitalised(controlList(lockedChanges))}</td>
            {hasAnswers && (
              <td className="words answer">
                <div>{answer}</div>
              </td>
            )}
            <td className="words muted">{[...notes, ...(notes.length > 0 ? [`From ${source}.`] : [])].join(" ")}</td>
          </tr>
        ))}
      </Table>
    </div>
  );
}
