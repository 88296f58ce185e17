import { useState, type ReactNode } from "react";
import { LIMITS } from "../../../problem/limits.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { Checkbox } from "../../foundation/controls/Choices.tsx";
import { ErrorMessage } from "../../foundation/controls/ErrorMessage.tsx";
import { ConfirmButton } from "../../foundation/controls/Dialog.tsx";
import { CountField } from "../../foundation/controls/NumberField.tsx";
import { closeDialog } from "../../foundation/state/shell.ts";
import { useFileJob, type FileJob } from "../../services/files/use-file-job.ts";

export function Findings({ notes, error }: { readonly notes: readonly string[]; readonly error?: string }): ReactNode {
  return (
    <>
      {notes.length > 0 && (
        <ul className="note" aria-label="What was assumed">
          {notes.map((note, n) => (
            <li key={n}>{note}</li>
          ))}
        </ul>
      )}
      <ErrorMessage>{error}</ErrorMessage>
    </>
  );
}

interface OutcomeProps<Result> {
  /** Null while the file is being read again. */
  readonly job: FileJob<Result> | null;
  readonly notes: readonly string[];
  readonly action: string;
  readonly onAccept: (result: Result) => void;
  /** Renders further details of the result, below its notes. */
  readonly children?: (result: Result) => ReactNode;
}

/** Runs the import with the current choices and previews the result, so that the user sees it before accepting it. */
export function Outcome<Result extends { readonly notes: readonly string[]; readonly warning?: string }>({
  job,
  notes,
  action,
  onAccept,
  children,
}: OutcomeProps<Result>): ReactNode {
  const [cancelled, setCancelled] = useState<{ job: FileJob<Result> | null }>();
  const isCancelled = job !== null && cancelled?.job === job;
  const { result, error, progress, busy } = useFileJob(isCancelled ? null : job);
  const accept = (): void => {
    if (result) onAccept(result);
    closeDialog();
  };
  return (
    <>
      {result?.warning && (
        <p className="caution" role="alert">
          {result.warning}
        </p>
      )}
      <Findings notes={[...notes, ...(result?.notes ?? [])]} error={error} />
      {result && children?.(result)}
      <div className="import-actions" aria-busy={busy}>
        {busy && progress !== undefined && (
          <>
            <progress aria-label="Fitting" value={progress} />
            <Button onClick={() => setCancelled({ job })}>Cancel the fit</Button>
          </>
        )}
        {isCancelled && <Button onClick={() => setCancelled(undefined)}>Fit again</Button>}
        <ConfirmButton disabled={!result} onClick={accept}>
          {action}
        </ConfirmButton>
      </div>
    </>
  );
}

interface ComponentCountProps {
  /** The number of Gaussians to fit, or undefined to let the fit choose. */
  readonly value?: number;
  readonly onChange: (value?: number) => void;
}

export function ComponentCount({ value, onChange }: ComponentCountProps): ReactNode {
  return (
    <div className="import-row">
      <Checkbox
        label="Let the fit choose how many Gaussians"
        checked={value === undefined}
        onChange={(auto) => onChange(auto ? undefined : 3)}
      />
      {value !== undefined && (
        <CountField label="Number of components" value={value} max={LIMITS.components} onChange={onChange} />
      )}
    </div>
  );
}
