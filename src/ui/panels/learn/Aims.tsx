import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Aim } from "../../../math/objective.ts";
import { setLearning } from "../../../problem/edits/edit.ts";
import { learningSettingsOf } from "../../../problem/learning.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Verdict } from "../../../problem/verdicts.ts";
import { Allowed } from "../../foundation/controls/Allowed.tsx";
import { Button, IconButton } from "../../foundation/controls/Button.tsx";
import { NumberField } from "../../foundation/controls/NumberField.tsx";
import { Section } from "../../foundation/controls/Row.tsx";
import { Term } from "../../foundation/controls/Term.tsx";
import { edit, useDocument, useTimeScale } from "../../foundation/state/document.ts";
import { useAllowed } from "../../foundation/state/lesson.ts";
import { useBridgeProblem } from "../../foundation/state/run.ts";
import { selectAim, useView } from "../../foundation/state/view.ts";
import { AIM_WORDING, LEARNING } from "../../foundation/text/learning-glossary.ts";
import { staleClass, useAnalysis } from "../../services/analysis/use-analysis.ts";
import { AddTermMenu } from "./AddTermMenu.tsx";
import { Advice } from "./Advice.tsx";
import { AimFields } from "./AimFields.tsx";
import type { RunRecord } from "./progress.ts";
import { AIM_ICONS, COSTS } from "./term-looks.ts";
import { VarianceChart } from "./VarianceChart.tsx";

const THROTTLE_MILLISECONDS = 250;

export function Aims({ problem, run }: { readonly problem: Problem; readonly run: RunRecord }): ReactNode {
  const aims = problem.objective.aims;
  const solved = useBridgeProblem("current");
  const selected = useView((view) => Math.min(view.aim, aims.length - 1));
  const { result, error, stale } = useAnalysis(
    () =>
      aims.length > 0
        ? { label: "Checking the aims", problem: solved, ask: (worker) => worker.verdicts(problem) }
        : null,
    [solved, problem, aims],
    THROTTLE_MILLISECONDS,
  );
  // Prefer the verdicts of a finished learning run, because only they say why an aim was not met.
  const verdicts = [run.verdicts, result].find((list) => list?.length === aims.length);
  const isStale = stale && verdicts !== run.verdicts;
  const isFree = useAllowed()("corridor");
  return (
    <Section term={LEARNING.aims} aside={isFree && <AddTermMenu problem={problem} />}>
      {aims.map((aim, index) => (
        <div key={index} className="aim-card" role="group" aria-label={`Aim ${index + 1}`} aria-busy={isStale}>
          <AimHead {...{ aim, index, isStale }} isOpen={index === selected} verdict={verdicts?.[index]} />
          {index === selected && (
            <>
              {(aim.kind === "variance" || aim.kind === "branching") && <VarianceChart {...{ problem, aim, index }} />}
              <p className={staleClass(isStale)}>{verdicts?.[index].reading ?? error ?? "Measuring…"}</p>
            </>
          )}
          <Advice index={index} advice={verdicts?.[index].advice} />
          {index === selected && (
            <Allowed control="corridor">
              <p className="note">{AIM_WORDING[aim.kind].hint}</p>
              <AimFields {...{ problem, aim, index }} />
            </Allowed>
          )}
        </div>
      ))}
      <Costs problem={problem} />
    </Section>
  );
}

interface AimHeadProps {
  readonly aim: Aim;
  readonly index: number;
  readonly isOpen: boolean;
  readonly isStale: boolean;
  readonly verdict?: Verdict;
}

function AimHead({ aim: { kind, time }, index, isOpen, isStale, verdict }: AimHeadProps): ReactNode {
  const { format } = useTimeScale();
  const wording = AIM_WORDING[kind];
  return (
    <div className="aim-head">
      <Button
        className="quiet"
        icon={AIM_ICONS[kind]}
        aria-label={`Settings of aim ${index + 1}`}
        aria-expanded={isOpen}
        onClick={() => selectAim(index)}
      >
        {index + 1}
      </Button>
      <Term entry={wording} />
      <span className="muted">at {format(time)}</span>
      {verdict && (
        <strong className={`${verdict.isMet ? "met" : ""} ${staleClass(isStale)}`}>
          {verdict.isMet ? "Met" : "Not met"}
        </strong>
      )}
    </div>
  );
}

/**
 * Lists the cost terms of the loss, with their weights. The list follows the last committed edit, so that a row does
 * not vanish while the user types a weight that starts with 0.
 */
function Costs({ problem }: { readonly problem: Problem }): ReactNode {
  const [now, settled] = [problem, useDocument(({ history }) => history.present.problem)].map(learningSettingsOf);
  return COSTS.filter(({ key }) => settled[key] > 0).map(({ key, label, icon: Icon }) => (
    <div key={key} className="aim-card cost" role="group" aria-label={label}>
      <Icon aria-hidden />
      <span>{label}</span>
      <NumberField
        label={`Weight of ${label.toLowerCase()}`}
        prefix="×"
        value={now[key]}
        min={0}
        edit={(weight) => setLearning({ [key]: weight })}
      />
      <IconButton
        icon={Trash2}
        label={`Remove ${label.toLowerCase()}`}
        onClick={() => edit(setLearning({ [key]: 0 }))}
      />
    </div>
  ));
}
