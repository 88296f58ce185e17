import type { ReactNode } from "react";
import { changeAim } from "../../../problem/edits/aims.ts";
import { setLearning } from "../../../problem/edits/edit.ts";
import type { LearningAdvice } from "../../../problem/learning-advice.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { edit } from "../../foundation/state/document.ts";
import { useAllowed } from "../../foundation/state/lesson.ts";
import { useView } from "../../foundation/state/view.ts";
import { startLearning } from "./learning.ts";

interface AdviceProps {
  readonly advice?: LearningAdvice;
  /** The index of the aim that the advice is about, if any. */
  readonly index?: number;
}

/** Explains what prevents learning from doing better, with a button that applies the suggested fix and learns again. */
export function Advice({ advice, index = 0 }: AdviceProps): ReactNode {
  const keepLearning = useView((view) => view.keepLearning);
  const mayChangeAims = useAllowed()("corridor");
  if (!advice) return null;
  const { text, remedy: { label, settings, weight } = {} } = advice;
  const apply = (): void => {
    edit(settings ? setLearning(settings) : changeAim(index, { weight }));
    if (!keepLearning) startLearning();
  };
  return (
    <div className="advice" role="note">
      <p>{text}</p>
      {label && (settings || mayChangeAims) && <Button onClick={apply}>{label}, and learn</Button>}
    </div>
  );
}
