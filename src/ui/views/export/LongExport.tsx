import { useEffect, useRef, useState, type ReactNode } from "react";
import { messageOf } from "../../../problem/input-error.ts";
import { isCancellation } from "../../../workers/worker-handle.ts";
import { Button } from "../../foundation/controls/Button.tsx";
import { ErrorMessage } from "../../foundation/controls/ErrorMessage.tsx";
import { ConfirmButton } from "../../foundation/controls/Dialog.tsx";

interface LongExport {
  readonly busy: boolean;
  /** The error or the warnings of the last export. */
  readonly complaint?: string;
  /** Starts the export. The task may resolve to a warning for the user. */
  start(task: (signal: AbortSignal) => Promise<string | undefined>): void;
  cancel(): void;
}

/** Runs an export that takes a while. The user can cancel it, and closing its dialog cancels it too. */
export function useLongExport(): LongExport {
  const [state, setState] = useState<Pick<LongExport, "busy" | "complaint">>({ busy: false });
  const running = useRef<AbortController>(null);
  useEffect(() => () => running.current?.abort(), []);
  return {
    ...state,
    start(task) {
      running.current = new AbortController();
      setState({ busy: true });
      void task(running.current.signal)
        .catch((error: unknown) => (isCancellation(error) ? undefined : messageOf(error)))
        .then((complaint) => setState({ busy: false, complaint }));
    },
    cancel: () => running.current?.abort(),
  };
}

interface ExportButtonProps {
  readonly label: string;
  /** The accessible name of the progress bar. */
  readonly doing: string;
  readonly task: (signal: AbortSignal, onProgress: (share: number) => void) => Promise<string | undefined>;
}

/** A button that starts a long export. While the export runs, a progress bar and a Cancel button replace it. */
export function ExportButton({ label, doing, task }: ExportButtonProps): ReactNode {
  const { busy, complaint, start, cancel } = useLongExport();
  const [progress, setProgress] = useState<number>();
  const run = (): void => {
    setProgress(undefined);
    start((signal) => task(signal, setProgress));
  };
  return (
    <>
      <ErrorMessage>{complaint}</ErrorMessage>
      {busy && <progress aria-label={doing} value={progress} style={{ width: "100%" }} />}
      {busy ? <Button onClick={cancel}>Cancel</Button> : <ConfirmButton onClick={run}>{label}</ConfirmButton>}
    </>
  );
}
