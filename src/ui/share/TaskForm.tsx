import { useMemo, useState, type ReactNode } from "react";
import { create } from "zustand";
import { formatJson } from "../../formats/text/format-json.ts";
import { metricNamed, METRICS, type MetricName } from "../../math/metrics/index.ts";
import { horizonOf } from "../../math/model.ts";
import { meets } from "../../teaching/goals.ts";
import { CONTROLS, LESSON_FORMAT, type Control, type Lesson, type Step } from "../../teaching/lesson.ts";
import { Button } from "../controls/Button.tsx";
import { Checkbox, Select } from "../controls/Choices.tsx";
import { ConfirmButton } from "../controls/Dialog.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { download, fileName } from "../files/download.ts";
import { CONTROL_LABELS, figureText } from "../lessons/names.ts";
import { useGoalValues } from "../lessons/use-goal-values.ts";
import { keepOpenDocument } from "../storage/autosave.ts";
import { LinkBox } from "./LinkBox.tsx";

const FIGURES = Object.fromEntries(METRICS.map(({ name, label }) => [name, label]));

/** Until a value is typed, the goal is this much better than the figure is now. */
const SUGGESTED_GAIN = 1.28;

interface Draft {
  readonly text: string;
  readonly hint: string;
  readonly controls: readonly Control[];
}

/** The task's text and permissions. They outlast the dialog, because a teacher closes it to adjust the lab. */
const useDraft = create<Draft>(() => ({
  text: "",
  hint: "",
  controls: ["guides", "stiffness"],
}));

const changeDraft = (change: Partial<Draft>): void => useDraft.setState(change);

const saveLesson = (lesson: Lesson): void =>
  download(fileName(".lesson.json", lesson.title), formatJson(lesson), "application/json");

/** Makes a one-step lesson out of the lab as it stands. */
export function TaskForm({ setup }: { readonly setup: Step["setup"] }): ReactNode {
  const { problem } = setup;
  const horizon = horizonOf(problem.protocol);
  const draft = useDraft();
  const { text, hint, controls } = draft;
  const [goalForm, setGoalForm] = useState({
    figure: (problem.objective?.corridor ? "corridorLoss" : "guideCost") as MetricName,
    side: "below",
    bound: undefined as number | undefined,
    time: horizon / 2,
    block: problem.blocks?.[0]?.name ?? "",
  });
  const [ready, setReady] = useState(false);
  const { figure, side, time, block } = goalForm;
  const { per } = metricNamed(figure);
  // The goal without its bound, so that typing a bound does not measure the figure again.
  const measured = useMemo(
    () => [{ figure, ...(per === "time" && { time }), ...(per === "block" && { block }) }],
    [figure, per, time, block],
  );
  const { result: [now] = [], stale, error } = useGoalValues(measured);
  const bound = goalForm.bound ?? Number(((now ?? 0) * SUGGESTED_GAIN ** (side === "below" ? -1 : 1)).toPrecision(2));
  const shared = useMemo(() => {
    const goals = measured.map((goal) => ({ ...goal, [side]: bound }));
    const lesson: Lesson = {
      format: LESSON_FORMAT,
      version: 1,
      title: problem.name || "Task",
      steps: [{ text, setup, controls, goals, hint: hint || undefined }],
    };
    return { version: 1, setup, lesson } as const;
  }, [problem, setup, text, hint, controls, measured, side, bound]);

  const makeLink = (): void => {
    // The teacher will want the task's problem again, even if it is an unedited preset.
    keepOpenDocument();
    setReady(true);
  };

  if (ready) {
    return (
      <>
        <LinkBox shared={shared} saveFile={() => saveLesson(shared.lesson)} />
        <Button onClick={() => setReady(false)}>Change the task</Button>
      </>
    );
  }
  return (
    <>
      {(["text", "hint"] as const).map((key) => (
        <label key={key} className="stacked">
          {key === "text" ? "Prompt" : "Hint, if any"}
          <textarea
            rows={key === "text" ? 3 : 1}
            maxLength={5000}
            value={draft[key]}
            onChange={({ target }) => changeDraft({ [key]: target.value })}
          />
        </label>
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
      <div className="fields">
        <Select<MetricName>
          label="Goal figure"
          options={FIGURES}
          value={figure}
          onChange={(value) => setGoalForm({ ...goalForm, figure: value, bound: undefined })}
        />
        {per === "time" && (
          <NumberField
            label="Goal time"
            prefix="at t"
            value={time}
            min={0}
            max={horizon}
            onChange={(value) => setGoalForm({ ...goalForm, time: value })}
          />
        )}
        {per === "block" && (
          <Select
            label="Goal block"
            options={Object.fromEntries(problem.blocks?.map(({ name }) => [name, name]) ?? [])}
            value={block}
            onChange={(value) => setGoalForm({ ...goalForm, block: value })}
          />
        )}
        <Select<string>
          label="Goal side"
          options={{ below: "below", above: "above" }}
          value={side}
          onChange={(value) => setGoalForm({ ...goalForm, side: value })}
        />
        {/* A suggestion that is still being measured would land in the middle of what is typed. */}
        <fieldset className="contents" disabled={stale && goalForm.bound === undefined}>
          <NumberField
            label="Goal value"
            value={bound}
            onChange={(value) => setGoalForm({ ...goalForm, bound: value })}
          />
        </fieldset>
      </div>
      <p className="note" aria-busy={stale}>
        {stale
          ? "Measuring…"
          : typeof now === "number"
            ? `It is ${figureText(figure, now)} now${meets({ figure, [side]: bound }, now) ? ", so the goal is met before the student begins" : ""}.`
            : now === null
              ? "This problem has no such figure."
              : error}
      </p>
      <ConfirmButton disabled={stale || typeof now !== "number" || text.trim() === ""} onClick={makeLink}>
        Make the link
      </ConfirmButton>
    </>
  );
}
