import { loadFloatingParts } from "../../foundation/controls/Floating.tsx";
import { startBackend } from "../../foundation/state/backend.ts";
import { play, prefersReducedMotion, seek, startClock } from "../../foundation/state/clock.ts";
import { currentHorizon } from "../../foundation/state/document.ts";
import { syncViewWithDocument } from "../../foundation/state/open-document.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { followTheme } from "../../foundation/theme/theme.ts";
import { followAddress } from "../../services/navigation/address.ts";
import { keepProbeWithAttempts } from "../../services/navigation/lesson-navigation.ts";
import { watchOtherTabs } from "../../services/navigation/other-tabs.ts";
import { openFirstDocument, rememberTab } from "../../services/navigation/resume.ts";
import { startAutosave } from "../../services/storage/autosave.ts";
import { askToKeepStorage, reportStorageFailures } from "../../services/storage/failures.ts";
import { dropUnlisted, startLibrary } from "../../services/storage/library.ts";
import { migrateSavedWork } from "../../services/storage/migration.ts";
import { listenForPastes } from "../../views/import/import-file.ts";
import { prepareForOffline } from "./offline.ts";
import { listenForShortcuts } from "./shortcuts.ts";

/** Connects the stores and restores the user's work, before the first render. */
export async function startLab(): Promise<void> {
  void startBackend();
  // Load the menus' code after the stage first reports its status. If loading fails, pressing a menu button retries.
  const stop = useStageStatus.subscribe(() => {
    stop();
    loadFloatingParts().catch(() => undefined);
  });
  followTheme();
  syncViewWithDocument();
  keepProbeWithAttempts();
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
    askToKeepStorage();
    void dropUnlisted();
  }
  listenForShortcuts();
  listenForPastes();
  prepareForOffline();
}
