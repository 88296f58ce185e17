import { askFileWorker } from "../files/file-worker.ts";
import { keepWorkSaved, restoreSavedWork } from "../files/saved-work.ts";
import { listenForPastes } from "../import/import-file.ts";
import { startBackend } from "../state/backend.ts";
import { play, prefersReducedMotion, seek, startClock } from "../state/clock.ts";
import { currentHorizon } from "../state/document.ts";
import { reportingFailure } from "../state/notices.ts";
import { syncViewWithDocument } from "../state/open-problem.ts";
import { fitStage } from "../state/view.ts";
import { isEmbedded } from "../state/visit.ts";
import { followTheme } from "../theme/theme.ts";
import { keepAddressWritten, openAddress } from "../visits/address.ts";
import { visit } from "../visits/visiting.ts";
import { listenForShortcuts } from "./shortcuts.ts";

/** Wires the stores together and puts back the visitor's work, before anything is shown. */
export async function startLab(): Promise<void> {
  void startBackend();
  followTheme();
  syncViewWithDocument();
  startClock();
  fitStage();
  if (!isEmbedded) await restoreSavedWork();
  if (prefersReducedMotion()) seek(currentHorizon() / 2);
  else play();
  if (!(await openAddress())) await openServedFile();
  if (!isEmbedded) keepWorkSaved();
  keepAddressWritten();
  listenForShortcuts();
  listenForPastes();
  prepareForOffline();
}

/** The file that `bridge-lab FILE` put into the page. */
async function openServedFile(): Promise<void> {
  const served = document.getElementById("opened-problem")?.textContent;
  if (!served || history.state?.own) return;
  await reportingFailure("file", "The served file was not opened.", async () => {
    visit({ problem: (await askFileWorker((files) => files.readProblem(served))).problem, playing: true });
  });
}

/** Long enough that the first picture has the network and the processor to itself. */
const DELAY_MILLISECONDS = 1500;

/**
 * Stores the whole lab for use offline. A newer version waits until every tab is closed, so nothing reloads over work.
 */
export function prepareForOffline(): void {
  // Plain http has no service workers, and the lab runs without one.
  if (import.meta.env.PROD)
    setTimeout(() => navigator.serviceWorker?.register("./sw.js").catch(() => undefined), DELAY_MILLISECONDS);
}
