import { Plus } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { lessonOf } from "../../../teaching/lesson-versions.ts";
import {
  usesProbe,
  CONTROLS,
  MAX_GOALS,
  MAX_TEXT,
  type Goal,
  type Lesson,
  type Step,
} from "../../../teaching/lesson.ts";
import { hasMarkup } from "../../../teaching/math-text.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Checkbox } from "../../foundation/controls/Choices.tsx";
import { ConfirmButton } from "../../foundation/controls/Dialog.tsx";
import { useDocument } from "../../foundation/state/document.ts";
import { CONTROL_LABELS } from "../lessons/names.ts";
import { Prose } from "../lessons/Prose.tsx";
import { useGoalValues } from "../lessons/use-verdict.ts";
import { GoalFields } from "./GoalFields.tsx";
import { boundOf, changeDraft, nextGoal, unboundedGoal, useDraft, type GoalDraft } from "./task-draft.ts";
import { keepTask, TaskLink } from "./TaskLink.tsx";

const TEXTS = {
  text: { label: "Prompt", rows: 3, placeholder: "Formulas go between dollar signs, as in $\\beta > 0$." },
  hint: { label: "Hint, if any", rows: 1, placeholder: "" },
  writtenQuestion: { label: "Question to answer in writing, if any", rows: 1, placeholder: "" },
};

/** The form in which a teacher turns the lab's current state into a task, which is a lesson of one step. */
export function TaskForm({ setup }: { readonly setup: Step["setup"] }): ReactNode {
  const { problem } = setup;
  const document = useDocument(({ id }) => id);
  const draft = useDraft();
  const { title = problem.name || "Task", text, hint, writtenQuestion, controls } = draft;
  const goals = draft.goals?.document === document ? draft.goals.list : [nextGoal(problem)];
  const setGoals = (list: readonly GoalDraft[]): void => changeDraft({ goals: { document, list } });
  const unbounded = JSON.stringify(goals.map((goal) => unboundedGoal(goal, problem)));
  const measured = useMemo((): Goal[] => JSON.parse(unbounded), [unbounded]);
  const { result = [], stale, error } = useGoalValues(measured);
  const [made, setMade] = useState<Lesson>();
  if (made) return <TaskLink lesson={made} onChange={() => setMade(undefined)} />;

  const make = (): void => {
    const step: Step = {
      // The task opens on the Edit tab, unless the teacher has the Learn tab open and students may use it.
      ...{
        text,
        setup: { ...setup, tab: controls.includes("learn") && setup.tab === "learn" ? "learn" : "edit" },
        controls,
      },
      goals: goals.map((goal, n) => ({ ...measured[n], [goal.side]: boundOf(goal, result[n] ?? 0) })),
      hint: hint.trim() ? hint : undefined,
      writtenQuestion: writtenQuestion.trim() ? writtenQuestion : undefined,
    };
    const lesson = lessonOf(title.trim() || "Task", [step]);
    keepTask(lesson);
    setMade(lesson);
  };
  const lacking =
    (!text.trim() && "Write a prompt first.") ||
    (goals.length === 0 && !writtenQuestion.trim() && "Add a goal, or a question to answer in writing.");
  const isMeasured = !stale && !error && goals.every((_, n) => typeof result[n] === "number");

  return (
    <>
      <label className="stacked">
        Title
        <input value={title} maxLength={200} onChange={({ target }) => changeDraft({ title: target.value })} />
      </label>
      {(Object.keys(TEXTS) as (keyof typeof TEXTS)[]).map((key) => (
        <div key={key} className="stacked">
          <label className="stacked">
            {TEXTS[key].label}
            <textarea
              aria-label={TEXTS[key].label}
              rows={TEXTS[key].rows}
              placeholder={TEXTS[key].placeholder}
              maxLength={MAX_TEXT}
              value={draft[key]}
              onChange={({ target }) => changeDraft({ [key]: target.value })}
            />
          </label>
          {hasMarkup(draft[key]) && (
            <div className="prose preview">
              <span className="note">Students see: </span>
              <Prose text={draft[key]} />
            </div>
          )}
        </div>
      ))}
      <fieldset className="permissions">
        <legend>Students may change (the rest is locked)</legend>
        {CONTROLS.map((control) => (
          <Checkbox
            key={control}
            label={CONTROL_LABELS[control]}
            checked={controls.includes(control)}
            onChange={(on) =>
              changeDraft({ controls: on ? [...controls, control] : controls.filter((other) => other !== control) })
            }
          />
        ))}
      </fieldset>
      {controls.length === 0 && (
        <p className="caution" role="alert">
          Students may change nothing
          {usesProbe(measured) ? " but the probe" : goals.length > 0 && ", so they cannot affect the goals"}. To let
          them change something, tick a box above.
        </p>
      )}
      <fieldset className="stacked" aria-busy={stale}>
        <legend>Goals, all of which must be met</legend>
        {goals.map((goal, n) => (
          <GoalFields
            key={`${n} of ${goals.length}`}
            name={n === 0 ? "Goal" : `Goal ${n + 1}`}
            {...{ goal, problem }}
            now={stale ? undefined : (result[n] ?? null)}
            onChange={(changed) => setGoals(goals.with(n, changed))}
            onRemove={() => setGoals(goals.toSpliced(n, 1))}
          />
        ))}
        {goals.some(({ bound }) => bound === undefined) && (
          <p className="note">
            The lab suggests a limit that is slightly stricter than the current value, and does not check that it can be
            reached. Solve the task yourself before you send it.
          </p>
        )}
        <div className="actions">
          <Button
            icon={Plus}
            disabled={goals.length >= MAX_GOALS}
            onClick={() => setGoals([...goals, nextGoal(problem, goals)])}
          >
            Add a goal
          </Button>
        </div>
      </fieldset>
      {(error ?? lacking) && <p className="note">{error ?? lacking}</p>}
      <ConfirmButton disabled={!isMeasured || Boolean(lacking)} onClick={make}>
        Make the link
      </ConfirmButton>
    </>
  );
}
