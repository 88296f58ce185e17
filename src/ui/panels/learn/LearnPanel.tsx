import { Pause, Play, Sparkles, Square } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { dimensionOf } from "../../../math/model.ts";
import { adviceBeforeLearning } from "../../../problem/learning-advice.ts";
import { hasSomethingToLearn, startingNotes, whyNotLearnable, willBeSmoothed } from "../../../problem/learning.ts";
import type { Problem } from "../../../problem/problem.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Checkbox } from "../../foundation/controls/Choices.tsx";
import { Section } from "../../foundation/controls/Row.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { useDocument } from "../../foundation/state/document.ts";
import { setKeepLearning, useView } from "../../foundation/state/view.ts";
import { LEARNING } from "../../foundation/text/learning-glossary.ts";
import { Advice } from "./Advice.tsx";
import { Aims } from "./Aims.tsx";
import { BendsNote } from "./BendsNote.tsx";
import { Risks } from "./Risks.tsx";
import { startKeepLearning } from "./keep-learning.ts";
import { pauseLearning, resumeLearning, startLearning, stopLearning } from "./learning.ts";
import { LearningCharts } from "./LearningCharts.tsx";
import { LearnSettings } from "./LearnSettings.tsx";
import { MeanFieldButton } from "./MeanFieldButton.tsx";
import { useLearning, useRunRecord } from "./progress.ts";
import { RunSummary } from "./RunSummary.tsx";
import { Shares } from "./Shares.tsx";
import "./learn.css";

function refusalOf(problem: Problem): string | undefined {
  if (hasSomethingToLearn(problem) || problem.coupling === "schrodinger" || problem.source.kind === "noised")
    return whyNotLearnable(problem);
  const planar = dimensionOf(problem) > 1 ? ", draw a corridor or add an obstacle" : "";
  return `Add an aim${planar}, and Learn will find a protocol for it.`;
}

export default function LearnPanel(): ReactNode {
  const problem = useDocument((state) => state.problem);
  // The last committed problem decides which fields are shown, so that no field disappears while the user types in it.
  const settled = useDocument(({ history }) => history.present.problem);
  const phase = useLearning((learning) => learning.phase);
  const keepLearning = useView((view) => view.keepLearning);
  const run = useRunRecord(problem);
  const refusal = refusalOf(problem);
  const isManual = phase === "running" || phase === "paused";
  const adviceBeforeRun = useMemo(
    () => (hasSomethingToLearn(settled) ? adviceBeforeLearning(settled) : undefined),
    [settled],
  );
  const notes = useMemo(() => (adviceBeforeRun ? [] : startingNotes(settled)), [settled, adviceBeforeRun]);
  const advice = keepLearning
    ? "Drag an aim, an obstacle, the corridor or an ending, and the route follows."
    : ["Learn keeps your current protocol as A, for comparison. One undo restores it.", ...notes].join(" ");
  return (
    <>
      <Section term={LEARNING.learning}>
        <div className="actions">
          {isManual ? (
            <RunButtons isPaused={phase === "paused"} />
          ) : (
            <>
              <Button primary icon={Sparkles} disabled={refusal !== undefined || keepLearning} onClick={startLearning}>
                Learn
              </Button>
              <span className="keep-learning">
                <Checkbox
                  label={LEARNING.keepLearning.label}
                  checked={keepLearning}
                  onChange={(on) => (on ? startKeepLearning() : setKeepLearning(false))}
                />
                <Term entry={LEARNING.keepLearning} />
              </span>
            </>
          )}
        </div>
        <p className="note learning-status" aria-busy={phase === "following"}>
          {refusal ?? (run.history.length > 0 ? <RunSummary {...{ problem, run }} ended={phase === "idle"} /> : advice)}
        </p>
        <Advice advice={run.advice ?? (phase === "idle" ? adviceBeforeRun : undefined)} />
        {!refusal && (keepLearning || run.history.length === 0) && willBeSmoothed(settled) && (
          <p className="note">
            Learning also evens out the stiffness between intervals. To keep your stiffness, set “What is free” to
            “Guides alone”.
          </p>
        )}
        <BendsNote />
      </Section>
      <Risks {...{ problem, run }} />
      <Aims {...{ problem, run }} />
      {!refusal && <Shares {...{ problem, run }} />}
      <div className="section">
        <MeanFieldButton disabled={isManual} />
      </div>
      <LearningCharts {...{ problem, run }} />
      {hasSomethingToLearn(settled) && <LearnSettings disabled={isManual} />}
    </>
  );
}

function RunButtons({ isPaused }: { readonly isPaused: boolean }): ReactNode {
  return (
    <>
      <Button primary={isPaused} icon={isPaused ? Play : Pause} onClick={isPaused ? resumeLearning : pauseLearning}>
        {isPaused ? "Resume" : "Pause learning"}
      </Button>
      <Button icon={Square} title="Keep the best protocol so far" onClick={stopLearning}>
        Stop
      </Button>
    </>
  );
}
