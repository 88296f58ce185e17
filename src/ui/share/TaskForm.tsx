import { useMemo, useState, type ReactNode } from "react";
import { horizonOf } from "../../math/model.ts";
import {
  CONTROLS,
  FIGURE_NAMES,
  LESSON_FORMAT,
  type Control,
  type FigureName,
  type Lesson,
  type Step,
} from "../../problem/teaching/lesson.ts";
import { Button } from "../controls/Button.tsx";
import { Checkbox } from "../controls/Checkbox.tsx";
import { fixed } from "../controls/format.ts";
import { NumberField } from "../controls/NumberField.tsx";
import { Select } from "../controls/Select.tsx";
import { CONTROL_LABELS, figureLabel } from "../lessons/names.ts";
import { useGoalValues } from "../lessons/use-goal-values.ts";
import { LinkBox } from "./LinkBox.tsx";

const FIGURES = Object.fromEntries(FIGURE_NAMES.map((name) => [name, figureLabel(name)])) as Record<FigureName, string>;

/** Makes a one-step lesson out of the lab as it stands. */
export function TaskForm({
  setup,
  saveLesson,
}: {
  setup: Step["setup"];
  saveLesson: (lesson: Lesson) => void;
}): ReactNode {
  const { problem } = setup;
  const horizon = horizonOf(problem.protocol);
  const [words, setWords] = useState({ text: "", hint: "" });
  const [controls, setControls] = useState<readonly Control[]>(["guides", "stiffness"]);
  const [aim, setAim] = useState({
    figure: (problem.objective?.corridor ? "corridorLoss" : "guideCost") as FigureName,
    side: "below",
    bound: 0.55,
    time: horizon / 2,
    block: problem.blocks?.[0]?.name ?? "",
  });
  const [ready, setReady] = useState(false);
  const timed = aim.figure === "commitment" || aim.figure === "spread";
  const goals = useMemo(
    () => [
      {
        figure: aim.figure,
        [aim.side]: aim.bound,
        ...(timed && { time: aim.time }),
        ...(aim.figure === "branchingTime" && { block: aim.block }),
      },
    ],
    [aim, timed],
  );
  const { result: [now] = [], stale } = useGoalValues(goals);
  const shared = useMemo(() => {
    const lesson: Lesson = {
      format: LESSON_FORMAT,
      version: 1,
      title: problem.name || "Task",
      steps: [{ text: words.text, setup, controls, goals, hint: words.hint || undefined }],
    };
    return { version: 1, setup, lesson } as const;
  }, [problem, setup, words, controls, goals]);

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
            value={words[key]}
            onChange={({ target }) => setWords({ ...words, [key]: target.value })}
          />
        </label>
      ))}
      <fieldset>
        <legend>Students may change (the rest is locked)</legend>
        {CONTROLS.map((control) => (
          <Checkbox
            key={control}
            label={CONTROL_LABELS[control]}
            checked={controls.includes(control)}
            onChange={(on) => setControls(on ? [...controls, control] : controls.filter((other) => other !== control))}
          />
        ))}
      </fieldset>
      <div className="fields">
        <Select
          label="Goal figure"
          options={FIGURES}
          value={aim.figure}
          onChange={(figure) => setAim({ ...aim, figure })}
        />
        {timed && (
          <NumberField
            label="Goal time"
            prefix="at t"
            value={aim.time}
            min={0}
            max={horizon}
            onChange={(time) => setAim({ ...aim, time })}
          />
        )}
        {aim.figure === "branchingTime" && (
          <Select
            label="Goal block"
            options={Object.fromEntries(problem.blocks?.map(({ name }) => [name, name]) ?? [])}
            value={aim.block}
            onChange={(block) => setAim({ ...aim, block })}
          />
        )}
        <Select<string>
          label="Goal side"
          options={{ below: "below", above: "above" }}
          value={aim.side}
          onChange={(side) => setAim({ ...aim, side })}
        />
        <NumberField label="Goal value" value={aim.bound} onChange={(bound) => setAim({ ...aim, bound })} />
      </div>
      <p className="note" aria-busy={stale}>
        {typeof now === "number" ? `It is ${fixed(now, 4)} now.` : now === null && "This problem has no such figure."}
      </p>
      <Button primary disabled={typeof now !== "number" || words.text.trim() === ""} onClick={() => setReady(true)}>
        Make the link
      </Button>
    </>
  );
}
