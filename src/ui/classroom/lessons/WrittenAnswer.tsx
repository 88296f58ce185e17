import type { ReactNode } from "react";
import type { OpenLesson } from "../../../formats/document.ts";
import { MAX_TEXT } from "../../../teaching/lesson.ts";
import { writeAnswer } from "../../services/navigation/lesson-navigation.ts";
import { Prose } from "./Prose.tsx";

/** The step's written question, with a field for the student's answer, or else the answer that was handed in. */
export function WrittenAnswer({ open }: { readonly open: OpenLesson }): ReactNode {
  const { lesson, step, student, answer = "" } = open;
  const question = lesson.steps[step].writtenQuestion;
  if (question === undefined) return null;
  return (
    <div className="stacked written-answer">
      <div className="prose">
        <Prose text={question} />
      </div>
      {student === undefined ? (
        <textarea
          aria-label="Your answer"
          placeholder="Your answer"
          rows={3}
          maxLength={MAX_TEXT}
          value={answer}
          onChange={({ target }) => writeAnswer(target.value)}
        />
      ) : (
        <blockquote className="prose">{answer.trim() || "No answer was given."}</blockquote>
      )}
    </div>
  );
}
