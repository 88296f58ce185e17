/** The marks as a table, for a spreadsheet or a program. */

import { counted } from "../../problem/input-error.ts";
import type { Goal } from "../../teaching/lesson.ts";
import type { Cell } from "../text/csv.ts";
import { NO_ANSWER, type Mark, type Result } from "./mark.ts";

/** The column heading for a goal, such as `corridorLoss`, `spread@0.5` or `branchingTime.branch`. */
const columnOf = ({ figure, block, time }: Goal): string =>
  `${figure}${block === undefined ? "" : `.${block}`}${time === undefined ? "" : `@${time}`}`;

/** Returns a header and one row per hand-in. Goals on the same metric share one column. */
export function markTable(goals: readonly Goal[], marks: readonly Mark[]): Cell[][] {
  const names = goals.map(columnOf);
  const columns = [...new Set(names)];
  const rows = marks.map(({ student, result, figures, met, lockedChanges, answer, notes, source, setup }): Cell[] => [
    student,
    result,
    ...columns.map((column) => figures[names.indexOf(column)]),
    setup ? met.filter(Boolean).length : null,
    goals.length,
    lockedChanges.join(" "),
    answer,
    notes.join(" "),
    source,
  ]);
  return [["name", "result", ...columns, "goalsMet", "goals", "lockedChanges", "answer", "notes", "source"], ...rows];
}

const RESULTS: Record<Result, string> = {
  passed: "passed",
  "handed in": "in order",
  "not passed": "did not pass",
  "locked changed": "changed something locked",
  "other task": "for another task",
  unreadable: "could not be read",
};

export function summaryOfMarks(marks: readonly Mark[]): string {
  const parts = Object.entries(RESULTS).flatMap(([result, words]) => {
    const count = marks.filter((mark) => mark.result === result).length;
    return count > 0 ? `${count} ${words}` : [];
  });
  const unanswered = marks.filter(({ notes }) => notes.includes(NO_ANSWER)).length;
  return `${counted(marks.length, "hand-in")}: ${parts.join(", ")}.${unanswered > 0 ? ` ${unanswered} ${unanswered > 1 ? "have" : "has"} no written answer.` : ""}`;
}
