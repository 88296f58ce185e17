import { useEffect, useState, type ReactNode } from "react";
import type { Reading } from "../../formats/import/assemble.ts";
import { dimensionOfContents, type Contents } from "../../formats/import/contents.ts";
import { couplingOf, dimensionOf } from "../../math/model.ts";
import { messageOf } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import type { Problem } from "../../problem/problem.ts";
import { isCancellation } from "../../workers/worker-handle.ts";
import { Button } from "../controls/Button.tsx";
import { Checkbox, Segmented } from "../controls/Choices.tsx";
import { ConfirmButton, Dialog } from "../controls/Dialog.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { askOwnFileWorker } from "../files/file-worker.ts";
import { defaultAxes } from "../geometry/projection.ts";
import { openProblem } from "../navigation/open.ts";
import { currentProblem, edit, useProblem } from "../state/document.ts";
import { closeDialog } from "../state/shell.ts";
import { forgetAngles, putDownTool, setAxes } from "../state/view.ts";
import { COUPLING_NOTES } from "../text/glossary.ts";
import { importFile, useImports, type PendingImport } from "./import-file.ts";
import { startGrading } from "./submission.ts";

type Use = "target" | "source" | "grade";

export default function ImportDialog(): ReactNode {
  const pending = useImports((imports) => imports.pending);
  if (!pending) return null;
  const { name, input, interpretation } = pending;
  return (
    <Dialog title={name}>
      {interpretation ? (
        <Preview key={interpretation.summary} name={name} interpretation={interpretation} />
      ) : (
        <>
          <p>There are as many components as dimensions, so the covariances have two readings. Which is meant?</p>
          <Button onClick={() => void importFile(name, input, "tied")}>One matrix that all share (tied)</Button>
          <Button onClick={() => void importFile(name, input, "diag")}>A list of variances for each (diag)</Button>
        </>
      )}
    </Dialog>
  );
}

function Preview({
  name,
  interpretation: { contents, summary, notes },
}: {
  name: string;
  interpretation: NonNullable<PendingImport["interpretation"]>;
}): ReactNode {
  const given = dimensionOfContents(contents);
  const suits = useProblem(dimensionOf) === given && contents.kind !== "problem";
  const gradable = contents.kind === "points" && suits;
  const timed =
    contents.kind === "points" && contents.slices.some(({ t, control, score }) => t !== undefined || control || score);
  const [use, setUse] = useState<Use>(gradable && timed ? "grade" : "target");
  const [keep, setKeep] = useState(suits);
  const [components, setComponents] = useState<number>();
  const outcome = useAssembly(contents, use, keep, components);
  const accept = (): void => {
    if (use === "grade" && contents.kind === "points") startGrading({ ...contents, name });
    else if (outcome.reading) take(outcome.reading.problem, keep);
    closeDialog();
  };

  return (
    <>
      <p>
        <strong>{summary}</strong>
      </p>
      {contents.kind !== "problem" && (
        <Segmented<Use>
          label="Use it as"
          options={{
            target: contents.kind === "points" ? "Fit as target" : "Target",
            source: "Start",
            ...(gradable && { grade: "Grade" }),
          }}
          value={use}
          onChange={setUse}
        />
      )}
      {use !== "grade" && suits && (
        <Checkbox label="Keep the rest of the present problem" checked={keep} onChange={setKeep} />
      )}
      {use === "target" && contents.kind === "points" && (
        <div className="setting">
          <Checkbox
            label="Choose M by BIC"
            checked={components === undefined}
            onChange={(auto) =>
              setComponents(auto ? undefined : (outcome.reading?.problem.target.components.length ?? 2))
            }
          />
          {components !== undefined && (
            <NumberField
              label="Number of components"
              prefix="components M"
              value={components}
              whole
              min={1}
              max={LIMITS.components}
              onChange={setComponents}
            />
          )}
        </div>
      )}
      {use === "source" && outcome.reading && (
        <p className="note">{COUPLING_NOTES[couplingOf(outcome.reading.problem)]}</p>
      )}
      <ul className="muted" aria-busy={outcome.busy}>
        {[...notes, ...(outcome.reading?.notes ?? []), ...(outcome.busy ? ["Working…"] : [])].map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
      {outcome.error && (
        <p className="complaint" role="alert">
          {outcome.error}
        </p>
      )}
      <ConfirmButton disabled={use !== "grade" && !outcome.reading} onClick={accept}>
        {use === "grade" ? "Grade against this problem" : "Import"}
      </ConfirmButton>
    </>
  );
}

/** With the rest of the present problem it is an edit of that. Without, it is a document of its own. */
function take(problem: Problem, keep: boolean): void {
  if (!keep) return openProblem(problem);
  edit(() => problem);
  forgetAngles();
  putDownTool();
  setAxes(defaultAxes(problem));
}

/** The problem that these choices would give, worked out ahead so that the preview can say what will happen. */
function useAssembly(
  contents: Contents,
  use: Use,
  keep: boolean,
  components?: number,
): { reading?: Reading; error?: string; busy: boolean } {
  const key = [use, keep, components].join();
  const [outcome, setOutcome] = useState<{ contents: Contents; key: string; reading?: Reading; error?: string }>();
  useEffect(() => {
    if (use === "grade") return;
    const controller = new AbortController();
    const placement =
      contents.kind === "problem" ? {} : { into: keep ? currentProblem() : undefined, as: use, components };
    askOwnFileWorker((files) => files.assemble(contents, placement), controller.signal).then(
      (reading) => setOutcome({ contents, key, reading }),
      (error: unknown) => isCancellation(error) || setOutcome({ contents, key, error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [contents, use, keep, components, key]);
  return outcome?.contents === contents && outcome.key === key
    ? { ...outcome, busy: false }
    : { busy: use !== "grade" };
}
