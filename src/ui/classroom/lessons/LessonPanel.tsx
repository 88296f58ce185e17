import { BookOpenText, SlidersHorizontal, Undo2, X } from "lucide-react";
import { useEffect, useLayoutEffect, useRef, useState, type ReactNode, type RefObject } from "react";
import type { OpenLesson } from "../../../formats/document.ts";
import { lessonNumber } from "../../../teaching/course/index.ts";
import { isTask } from "../../../teaching/lesson.ts";
import { BarButton, IconButton } from "../../foundation/controls/Button.tsx";
import { bringIntoView } from "../../foundation/controls/layout.ts";
import { undo, useDocument, useHistory, useOpening, useProblem } from "../../foundation/state/document.ts";
import { isAsHandedIn, isUnmarked } from "../../foundation/state/lesson.ts";
import { useTheme } from "../../foundation/theme/theme.ts";
import { isOwnWork, leaveLesson } from "../../services/navigation/lesson-navigation.ts";
import { recordProgress } from "../../services/navigation/lesson-progress.ts";
import { Challenge } from "./Challenge.tsx";
import { permissionsOf } from "./names.ts";
import { Prediction } from "./Prediction.tsx";
import { Prose } from "./Prose.tsx";
import { StepActions } from "./StepActions.tsx";
import { StepExtras } from "./StepExtras.tsx";
import { StepSliders } from "./StepSliders.tsx";
import { useVerdict, type Verdict } from "./use-verdict.ts";
import { WrittenAnswer } from "./WrittenAnswer.tsx";
import "./lessons.css";
import "./compact.css";

export default function LessonPanel({ open }: { readonly open: OpenLesson }): ReactNode {
  const step = open.lesson.steps[open.step];
  const verdict = useVerdict(step);
  const [reading, setReading] = useState(false);
  // Counts the switches from "Read all" back to the controls. It is part of the text's key, so each switch collapses
  // any hint and scrolls back to the prompt.
  const [textResets, setTextResets] = useState(0);
  const competesWithControls = isTask(step) && Boolean(step.controls?.length) && !step.sliders?.length;
  const { canUndo } = useHistory();
  const number = lessonNumber(open.name);
  return (
    <div className={competesWithControls && reading ? "lesson reading" : "lesson"}>
      <div className="section-head">
        <h2>
          {number > 0 && <span aria-hidden>{number}. </span>}
          {open.lesson.title}
        </h2>
        {competesWithControls && (
          <BarButton
            className="read-all"
            icon={reading ? SlidersHorizontal : BookOpenText}
            label={reading ? "Controls" : "Read all"}
            onClick={() => {
              setReading(!reading);
              if (reading) setTextResets(textResets + 1);
            }}
          />
        )}
        {!open.name && (
          <IconButton className="lesson-undo" icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
        )}
        <IconButton icon={X} label="Leave the lesson" onClick={() => void leaveLesson(open)} />
      </div>
      <StepText key={`${open.lesson.title} ${open.step} ${open.student} ${textResets}`} open={open} verdict={verdict} />
      {isTask(step) && <Challenge open={open} verdict={verdict} />}
      <StepSliders step={step} />
      <StepActions open={open} met={verdict.met} />
    </div>
  );
}

function StepText({ open, verdict }: { readonly open: OpenLesson; readonly verdict: Verdict }): ReactNode {
  const { lesson, name, choice, student } = open;
  const step = lesson.steps[open.step];
  const { text, terms, question, learned } = step;
  const plain = lesson.version === 1;
  const untouched = useProblem((problem) => isAsHandedIn(open, problem));
  const succeeded = useSuccess(verdict) && student === undefined;
  // Record a lesson as done only if the student solved it. A teacher's link may open a challenge that is already
  // solved.
  const opening = useOpening();
  const unsolvedIn = useRef<number>(null);
  const isUnsolved = !verdict.stale && !verdict.met;
  const isSolved = succeeded && verdict.met && !verdict.stale;
  useEffect(() => {
    if (isUnsolved) unsolvedIn.current = opening;
    else if (isSolved && name && (unsolvedIn.current === opening || isOwnWork())) recordProgress(name, { done: true });
  }, [isUnsolved, isSolved, name, opening]);

  const holder = useShrunkToFit();
  const kind = question ? "Predict" : isTask(step) ? "Challenge" : "Look";
  return (
    <div ref={holder} className="lesson-step" tabIndex={0} role="group" aria-label="This step">
      <p className="note">
        {student !== undefined
          ? `Solution handed in${student ? ` by ${student}` : ""}${untouched ? "" : ", and changed by you since"}`
          : `${kind}${lesson.steps.length > 1 ? ` · step ${open.step + 1} of ${lesson.steps.length}` : ""}`}
      </p>
      {isUnmarked(open) && (
        <p className="caution">
          This is the student&rsquo;s own copy of the task, which they could have changed. To mark the solution, open
          your own task and then drop or paste the hand-ins.
        </p>
      )}
      {/* In a hand-in, show the student's answer first, because the teacher already knows the prompt. */}
      {student !== undefined && <WrittenAnswer open={open} />}
      <div className="prose">
        <Prose text={text} plain={plain} terms={terms} />
        {isTask(step) && <span className="muted"> {permissionsOf(step)}</span>}
      </div>
      <Prediction step={step} choice={choice} plain={plain} />
      {student === undefined && <WrittenAnswer open={open} />}
      <StepExtras open={open} />
      <div aria-live="polite">
        {succeeded && learned && (
          <div ref={bringIntoView} className="prose learned">
            <strong>What you learned.</strong> <Prose text={learned} />
          </div>
        )}
      </div>
    </div>
  );
}

/**
 * Whether the goals are met. The value does not change during a drag, so that the success message cannot move a slider
 * while the student is holding it.
 */
function useSuccess({ met, stale }: Verdict): boolean {
  const sliding = useDocument(({ draft }) => draft);
  const [succeeded, setSucceeded] = useState(false);
  if (!stale && !sliding && met !== succeeded) setSucceeded(met);
  return succeeded;
}

/**
 * The font sizes to try, as fractions of projector mode's size. The smallest is about the size on an ordinary screen.
 */
const SIZES = [1, 0.95, 0.9, 0.85, 0.8];

/** In projector mode, shrinks the text until all of it is visible, because the audience cannot scroll. */
function useShrunkToFit(): RefObject<HTMLDivElement | null> {
  const holder = useRef<HTMLDivElement>(null);
  const projector = useTheme((look) => look.projector);
  useLayoutEffect(() => {
    const element = holder.current;
    if (!element || !projector) return;
    const fitsAt = (size: number): boolean => {
      element.style.setProperty("--fit", String(size));
      return element.scrollHeight <= element.clientHeight;
    };
    const observer = new ResizeObserver(() => requestAnimationFrame(() => SIZES.some(fitsAt)));
    for (const part of [element, ...element.children]) observer.observe(part);
    return () => {
      observer.disconnect();
      element.style.removeProperty("--fit");
    };
  }, [projector]);
  return holder;
}
