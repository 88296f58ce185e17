import { useEffect, useRef, useState } from "react";
import { messageOf } from "../../../problem/input-error.ts";
import { isCancellation } from "../../../workers/worker-handle.ts";

interface LongExport {
  readonly busy: boolean;
  /** The last run's failure or warnings. */
  readonly complaint?: string;
  /** The task may return warnings. */
  start(task: (signal: AbortSignal) => Promise<string | undefined>): void;
  cancel(): void;
}

/** An export that takes a while. It can be cancelled, and is when its dialog closes. */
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
