import { keepWorkSaved, restoreSavedWork } from "../files/saved-work.ts";
import { startBackend } from "../state/backend.ts";
import { play, prefersStillness, seek, startClock } from "../state/clock.ts";
import { fitStage, keepLabInStep } from "../state/lab-actions.ts";
import { currentHorizon } from "../state/work.ts";
import { followTheme } from "../theme/theme.ts";
import { listenForShortcuts } from "./shortcuts.ts";
import { bringIn, listenForPastes } from "../import/incoming.ts";

/** Wires the stores together and puts back the visitor's work, before anything is shown. */
export async function startLab(): Promise<void> {
  void startBackend();
  followTheme();
  keepLabInStep();
  startClock();
  fitStage();
  await restoreSavedWork();
  keepWorkSaved();
  const served = document.getElementById("opened-problem")?.textContent;
  if (served) await bringIn("The served file", served);
  listenForShortcuts();
  listenForPastes();
  if (prefersStillness()) seek(currentHorizon() / 2);
  else play();
}
