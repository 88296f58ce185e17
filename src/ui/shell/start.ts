import { loadFloatingParts } from "../controls/Floating.tsx";
import { listenForPastes } from "../import/import-file.ts";
import { followAddress } from "../navigation/address.ts";
import { watchOtherTabs } from "../navigation/other-tabs.ts";
import { openFirstDocument, rememberTab } from "../navigation/resume.ts";
import { startBackend } from "../state/backend.ts";
import { play, prefersReducedMotion, seek, startClock } from "../state/clock.ts";
import { currentHorizon } from "../state/document.ts";
import { syncViewWithDocument } from "../state/open-document.ts";
import { isEmbedded } from "../state/shell.ts";
import { useStageStatus } from "../state/stage-status.ts";
import { startAutosave } from "../storage/autosave.ts";
import { reportStorageFailures } from "../storage/failures.ts";
import { dropUnlisted, startLibrary } from "../storage/library.ts";
import { migrateSavedWork } from "../storage/migration.ts";
import { followTheme } from "../theme/theme.ts";
import { prepareForOffline } from "./offline.ts";
import { listenForShortcuts } from "./shortcuts.ts";

/** Wires the stores together and puts back the visitor's work, before anything is shown. */
export async function startLab(): Promise<void> {
  void startBackend();
  // The menus load once the stage has something to say. If that fails, pressing one tries again.
  const stop = useStageStatus.subscribe(() => {
    stop();
    loadFloatingParts().catch(() => undefined);
  });
  followTheme();
  syncViewWithDocument();
  startClock();
  if (prefersReducedMotion()) seek(currentHorizon() / 2);
  else play();
  if (!isEmbedded) {
    await startLibrary();
    await migrateSavedWork();
  }
  const { linkFailed } = await openFirstDocument();
  followAddress(linkFailed);
  if (!isEmbedded) {
    startAutosave();
    rememberTab();
    watchOtherTabs();
    reportStorageFailures();
    void dropUnlisted();
  }
  listenForShortcuts();
  listenForPastes();
  prepareForOffline();
}
