import { ArrowLeft, ArrowRight, Check, RotateCcw, X } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { OpenLesson } from "../../formats/document.ts";
import type { Question } from "../../teaching/lesson.ts";
import { Button, IconButton } from "../controls/Button.tsx";
import { LazyFormula } from "../controls/LazyFormula.tsx";
import { leaveLesson, predict, restartStep, turnPage } from "../navigation/lesson-navigation.ts";
import Sidebar from "../sidebar/Sidebar.tsx";
import { useProblem } from "../state/document.ts";
import { isAsHandedIn } from "../state/lesson.ts";
import { openDialog } from "../state/shell.ts";
import { Challenge } from "./Challenge.tsx";
import "./lessons.css";

export default function LessonPanel({ open }: { readonly open: OpenLesson }): ReactNode {
  const { lesson, step, choice, student } = open;
  const { text, formula, question, goals, hint } = lesson.steps[step];
  const untouched = useProblem((problem) => isAsHandedIn(open, problem));
  const last = step === lesson.steps.length - 1;
  return (
    <div className="lesson">
      <div className="section-head">
        <h2>{lesson.title}</h2>
        <IconButton icon={X} label="Leave the lesson" onClick={() => void leaveLesson(open)} />
      </div>
      <div key={`${lesson.title} ${step}`} className="lesson-step" tabIndex={0} role="group" aria-label="This step">
        <p className="note">
          {student !== undefined
            ? `Solution handed in${student ? ` by ${student}` : ""}${untouched ? "" : ", and changed by you since"}`
            : `${question ? "Predict" : goals ? "Challenge" : "Look"} · step ${step + 1} of ${lesson.steps.length}`}
        </p>
        <p className="prose">{text}</p>
        {question && <Prediction question={question} choice={choice} />}
        {hint && (
          <OnRequest label="Hint">
            <p className="prose">{hint}</p>
          </OnRequest>
        )}
        {formula && (
          <OnRequest label="Formula">
            <LazyFormula tex={formula} />
          </OnRequest>
        )}
        <OnRequest label="Tools and layers">
          <Sidebar />
        </OnRequest>
      </div>
      {goals && goals.length > 0 && <Challenge open={open} goals={goals} />}
      <div className="actions">
        {lesson.steps.length > 1 && !open.solution && (
          <Button icon={ArrowLeft} disabled={step === 0} onClick={() => turnPage(-1)}>
            Back
          </Button>
        )}
        <IconButton
          icon={RotateCcw}
          label={student === undefined ? "Start this step again" : "Show the solution again"}
          onClick={() => restartStep(open)}
        />
        {!last && !open.solution && (
          <Button primary icon={ArrowRight} disabled={question && choice === undefined} onClick={() => turnPage(1)}>
            Next
          </Button>
        )}
        {last && open.name && (
          <Button primary onClick={() => openDialog("course")}>
            All lessons
          </Button>
        )}
      </div>
    </div>
  );
}

function OnRequest({ label, children }: { readonly label: string; readonly children: ReactNode }): ReactNode {
  const [shown, setShown] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setShown(currentTarget.open)}>
      <summary>{label}</summary>
      {shown && children}
    </details>
  );
}

function Prediction({
  question: { choices, answer, explanation },
  choice,
}: {
  question: Question;
  choice?: number;
}): ReactNode {
  const markOf = (i: number): "right" | "wrong" | "" =>
    choice !== undefined && i === answer ? "right" : i === choice ? "wrong" : "";
  return (
    <div className="prediction" role="group" aria-label="Your prediction">
      {choices.map((text, i) => (
        <Button
          key={i}
          className={markOf(i)}
          icon={{ right: Check, wrong: X, "": undefined }[markOf(i)]}
          aria-pressed={i === choice}
          onClick={() => choice ?? predict(i)}
        >
          {text}
        </Button>
      ))}
      <p className="prose" aria-live="polite">
        {choice !== undefined && (
          <>
            <strong>{choice === answer ? "Right." : `The answer: ${choices[answer]}.`}</strong> {explanation}
          </>
        )}
      </p>
    </div>
  );
}
