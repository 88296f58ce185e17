import { askClerk } from "../files/clerk.ts";
import { keepWorkSaved, restoreSavedWork } from "../files/saved-work.ts";
import { listenForPastes } from "../import/incoming.ts";
import { keepAddressWritten, openAddress } from "../share/address.ts";
import { visit } from "../share/visiting.ts";
import { startBackend } from "../state/backend.ts";
import { play, prefersStillness, seek, startClock } from "../state/clock.ts";
import { fitStage, keepLabInStep } from "../state/lab-actions.ts";
import { reportingFailure } from "../state/notices.ts";
import { isEmbedded } from "../state/visit.ts";
import { currentHorizon } from "../state/work.ts";
import { followTheme } from "../theme/theme.ts";
import { prepareForOffline } from "./offline.ts";
import { listenForShortcuts } from "./shortcuts.ts";

/** Wires the stores together and puts back the visitor's work, before anything is shown. */
export async function startLab(): Promise<void> {
  void startBackend();
  followTheme();
  keepLabInStep();
  startClock();
  fitStage();
  if (!isEmbedded) await restoreSavedWork();
  if (prefersStillness()) seek(currentHorizon() / 2);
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
    visit({ problem: (await askClerk((clerk) => clerk.readProblem(served))).problem, playing: true });
  });
}
