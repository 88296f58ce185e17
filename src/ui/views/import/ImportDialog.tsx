import { useMemo, useState, type ReactNode } from "react";
import { meantFor, type Request } from "../../../formats/import/choices.ts";
import { runsAsModel } from "../../../problem/diffusion.ts";
import type { Contents } from "../../../formats/import/contents.ts";
import { clockOf } from "../../../formats/import/in-units.ts";
import type { Inspection } from "../../../formats/import/interpret.ts";
import type { PointSets } from "../../../formats/import/point-sets.ts";
import { dimensionOf } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Question } from "../../../formats/import/choices.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Segmented } from "../../foundation/controls/Choices.tsx";
import { Dialog } from "../../foundation/controls/Dialog.tsx";
import { currentProblem } from "../../foundation/state/document.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";
import { useFileJob, type FileJob } from "../../services/files/use-file-job.ts";
import { useImports, type PendingImport } from "./import-file.ts";
import { Findings, Outcome } from "./Outcome.tsx";
import { PartUse } from "./PartUse.tsx";
import { ReadingChoices } from "./ReadingChoices.tsx";
import { ScatterPlot } from "./ScatterPlot.tsx";
import { startGrading } from "./submission.ts";
import { TablePreview } from "./TablePreview.tsx";
import { TimeCourseUse } from "./TimeCourseUse.tsx";
import { likelyUse, usesOf, type Use, type UseProps } from "./uses.ts";
import "./import.css";

export default function ImportDialog(): ReactNode {
  const pending = useImports((imports) => imports.pending);
  return pending && <Import key={pending.id} {...pending} />;
}

const NO_CHOICES: Request = {};

/** The cast is safe because the lab's own files, such as lessons, open directly and never reach this dialog. */
const contentsOf = ({ interpretation }: Inspection): Contents | undefined =>
  interpretation?.contents as Contents | undefined;

function Import({ name, input, inspection: first }: PendingImport): ReactNode {
  const [choices, setChoices] = useState(NO_CHOICES);
  // Until the user chooses how to use the file, the dialog guesses from the file's contents.
  const [chosenUse, setUse] = useState(() =>
    (["grade", "waypoint"] as Use[]).find((use) => use === likelyUse(first, currentProblem(), name)),
  );
  const isGraded = chosenUse === "grade";
  const job = useMemo((): FileJob<Inspection> | null => {
    const problem = meantFor(currentProblem());
    const { coordinates, dataClock } = problem;
    const purpose: Request = isGraded ? { ...problem, purpose: "grade" } : { coordinates, dataClock };
    const isFirst = choices === NO_CHOICES && !isGraded && !coordinates && !dataClock;
    return isFirst
      ? null
      : (files) =>
          files.inspect(input, { ...choices, ...purpose, inLab: true, isForModel: runsAsModel(currentProblem()) });
  }, [input, choices, isGraded]);
  const { result, previous, error, busy } = useFileJob(job);
  const inspection = job ? (result ?? previous ?? first) : first;
  const { table, interpretation } = inspection;
  const contents = error ? undefined : contentsOf(inspection);
  const present = currentProblem();
  const uses = usesOf(contents, table !== undefined);
  const use = chosenUse && uses[chosenUse] ? chosenUse : likelyUse(inspection, null);
  const choose = (change: Request): void => setChoices({ ...choices, ...change });

  const joinsPresent =
    (use === "grade" || use === "waypoint") &&
    contents?.kind === "points" &&
    contents.dimension === dimensionOf(present);
  const question =
    inspection.question ?? (joinsPresent && !clockOf(present, contents) ? clockQuestion(present) : undefined);
  if (question && !busy)
    return (
      <Dialog title={name}>
        <p>{question.text}</p>
        {question.answers.map(({ label, choices: answer }) => (
          <Button key={label} onClick={() => choose(answer)}>
            {label}
          </Button>
        ))}
      </Dialog>
    );

  const notes = (!busy && interpretation?.notes) || [];
  const ready = busy ? undefined : contents;
  return (
    <Dialog title={name} className={`import ${table ? "with-table" : ""}`}>
      {table && <TablePreview table={table} roles={choices.roles} onChange={(roles) => choose({ roles })} />}
      <ReadingChoices offers={inspection} choices={choices} onChange={choose} />
      <div className="import-body" aria-busy={busy}>
        {table?.scatter && <ScatterPlot scatter={table.scatter} />}
        <div className="import-use">
          {contents && <strong>{interpretation?.summary}</strong>}
          {Object.keys(uses).length > 0 && (
            <Segmented<Use> label="Use it as" options={uses} value={use} onChange={setUse} />
          )}
          {!contents && !busy ? (
            <Findings notes={[]} error={error ?? inspection.error} />
          ) : use === "grade" ? (
            <GradeUse name={name} contents={ready} notes={notes} />
          ) : use === "course" ? (
            <TimeCourseUse name={name} contents={ready} notes={notes} />
          ) : (
            <PartUse name={name} contents={ready} notes={notes} part={use} unlikeUnits={table?.unlikeUnits} />
          )}
        </div>
      </div>
    </Dialog>
  );
}

function clockQuestion(problem: Problem): Question {
  const start = timeScaleOf(problem).format(0);
  return {
    text: `This problem's data begins at ${start}, and its bridge counts time from 0. Which of the two do the times in this file follow?`,
    answers: [
      { label: `The data's own, from ${start}`, choices: { clock: "data" } },
      { label: "The bridge's, from 0", choices: { clock: "bridge" } },
    ],
  };
}

function GradeUse({ name, contents, notes }: UseProps): ReactNode {
  const job = useMemo(
    (): FileJob<{ points: PointSets; notes: string[] }> | null =>
      contents?.kind === "points" ? (files) => files.prepareSubmission(currentProblem(), contents) : null,
    [contents],
  );
  return (
    <Outcome
      job={job}
      notes={notes}
      action="Grade against this problem"
      onAccept={({ points, notes: assumptions }) => startGrading({ ...points, name, assumptions })}
    />
  );
}
