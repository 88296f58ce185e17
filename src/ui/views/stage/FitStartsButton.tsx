import { useState, type ReactNode } from "react";
import { setSource, setSourceKind } from "../../../problem/edits/source.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { currentProblem, documentSignal, edit, useProblem } from "../../foundation/state/document.ts";
import { notify, reportingFailure } from "../../foundation/state/notices.ts";
import { askOwnFileWorker } from "../../services/files/file-worker.ts";

function fitStarts(): Promise<boolean> {
  return reportingFailure("file", "No mixture was fitted. Your work is unchanged.", async () => {
    const given = currentProblem();
    const { problem, notes } = await askOwnFileWorker(
      (files) => files.assemble({ kind: "problem", problem: given, native: true }, { fit: true }),
      documentSignal(),
    );
    if (currentProblem().source !== given.source) return;
    edit(setSource(problem.source));
    notify({ topic: "file", kind: "info", title: "The start is now a mixture.", lines: notes });
  });
}

/**
 * A button that fits a Gaussian mixture to a start that is a list of points. Some features, such as the matched
 * coupling and waypoints, need a mixture.
 */
export function FitStartsButton(): ReactNode {
  const isDrawn = useProblem(({ source }) => source.drawnFrom !== undefined);
  const [busy, setBusy] = useState(false);
  const fit = (): void => {
    setBusy(true);
    void fitStarts().finally(() => setBusy(false));
  };
  return (
    <>
      <Button primary disabled={busy} aria-busy={busy} onClick={fit}>
        Fit a mixture to the points
      </Button>
      {isDrawn && <Button onClick={() => edit(setSourceKind("mixture"))}>Use the one they were drawn from</Button>}
    </>
  );
}
