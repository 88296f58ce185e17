import { Check, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Step } from "../../../teaching/lesson.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { bringIntoView } from "../../foundation/controls/layout.ts";
import { predict } from "../../services/navigation/lesson-navigation.ts";
import { Prose } from "./Prose.tsx";

interface PredictionProps {
  readonly step: Step;
  readonly choice?: number;
  readonly plain: boolean;
}

export function Prediction({ step: { text, question, terms }, choice, plain }: PredictionProps): ReactNode {
  if (!question) return null;
  const { choices, answer, explanation } = question;
  const markOf = (i: number): "right" | "wrong" | "" =>
    choice !== undefined && i === answer ? "right" : i === choice ? "wrong" : "";
  return (
    <div className={`prediction ${choice === undefined ? "" : "answered"}`} role="group" aria-label="Your prediction">
      {choices.map((each, i) => (
        <Button
          key={i}
          className={markOf(i)}
          icon={{ right: Check, wrong: X, "": undefined }[markOf(i)]}
          aria-pressed={i === choice}
          onClick={() => choice ?? predict(i)}
        >
          <span>
            <Prose text={each} plain={plain} />
          </span>
        </Button>
      ))}
      <div aria-live="polite">
        {choice !== undefined && (
          <div ref={bringIntoView} className="prose">
            <strong>
              {choice === answer ? "Right." : <Prose text={`The answer: ${choices[answer]}.`} plain={plain} />}
            </strong>{" "}
            <Prose text={explanation} plain={plain} terms={terms?.filter((term) => !text.includes(term))} />
          </div>
        )}
      </div>
    </div>
  );
}
