/** Tells the user when their work is not being stored. */

import { dismiss, notify } from "../../foundation/state/notices.ts";
import { exportProblem } from "../files/download.ts";
import { useLibrary, type Library } from "./library.ts";

export const FAILURE_TEXTS: Record<NonNullable<Library["failure"]>, string> = {
  full: "This browser's storage is full. Export the problem to keep it, or delete others under Problems to make room.",
  unavailable:
    "This browser does not let the lab store anything, so your problems last only until this tab is closed or reloaded. Export the problem to keep it.",
};

function report({ failure }: Library): void {
  if (!failure) return dismiss("storage");
  notify({
    topic: "storage",
    kind: "error",
    title: "Your work is not being saved.",
    lines: [FAILURE_TEXTS[failure]],
    action: { label: "Download the problem", run: () => void exportProblem() },
  });
}

export function reportStorageFailures(): void {
  useLibrary.subscribe((library, { failure }) => library.failure !== failure && report(library));
  report(useLibrary.getState());
  addEventListener("beforeunload", (event) => {
    const { failure, pending } = useLibrary.getState();
    // The browser then asks before it leaves the page.
    if (failure && pending.some(({ entry }) => entry.listed)) event.preventDefault();
  });
}

/**
 * Asks the browser not to evict the lab's storage when space runs low. Some browsers show a prompt for this, so the
 * request is made only once the user has work to keep.
 */
export function askToKeepStorage(): void {
  const stop = useLibrary.subscribe(({ pending }) => {
    if (!pending.some(({ entry }) => entry.listed)) return;
    stop();
    // `navigator.storage` is undefined on a page served over plain HTTP.
    navigator.storage?.persist().catch(() => undefined);
  });
}
