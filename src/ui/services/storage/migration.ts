/**
 * Copies work that release 0.1.0 saved in localStorage into the IndexedDB library. The old keys are never changed. Each
 * document is stored in the same transaction as the record that it was migrated, so an interruption can neither lose
 * nor duplicate it.
 */

import { newDocument } from "../../../formats/document.ts";
import { fingerprint } from "../../../formats/fingerprint.ts";
import { messageOf } from "../../../problem/input-error.ts";
import { WorkerStopped } from "../../../workers/worker-handle.ts";
import { notify } from "../../foundation/state/notices.ts";
import { readStored } from "../../foundation/preferences.ts";
import { download } from "../files/download.ts";
import { askFileWorker } from "../files/file-worker.ts";
import { readMigrated } from "./database.ts";
import { saveVersion } from "./library.ts";
import { versionOf, type Unreadable, type Version } from "./version.ts";

/**
 * The localStorage keys of release 0.1.0. The last key holds the user's current work, which becomes the newest
 * document.
 */
const KEYS = ["bridge-lab/work-damaged", "bridge-lab/work-replaced", "bridge-lab/work"];

export async function migrateSavedWork(): Promise<void> {
  const texts = KEYS.flatMap((key) => readStored(key, String) ?? []).filter(
    (text, i, all) => all.lastIndexOf(text) === i,
  );
  if (texts.length === 0) return;
  const moved = await readMigrated().catch((): IDBValidKey[] => []);
  for (const [i, text] of texts.entries()) {
    const mark = fingerprint(text);
    if (moved.includes(mark)) continue;
    const version = await versionFrom(text, `release-${mark}`, Date.now() - texts.length + i);
    if (version) await saveVersion(version, undefined, mark);
  }
}

/**
 * Converts saved text to a version. `key` is derived from the text, so two tabs that migrate at once create one
 * version.
 */
async function versionFrom(text: string, key: string, modified: number): Promise<Version | null> {
  try {
    const work = await askFileWorker((files) => files.readSavedWork(text));
    const { entry, contents } = versionOf({ ...newDocument(work), id: key }, { modified });
    return { entry: { ...entry, key }, contents };
  } catch (error) {
    const mayBeIntact = error instanceof WorkerStopped;
    notify({
      topic: "damaged",
      kind: "error",
      title: "Some of your saved work could not be read.",
      lines: [
        messageOf(error),
        mayBeIntact
          ? "The saved work is unchanged. Reload the page to try again."
          : "The unreadable data is kept under Problems.",
      ],
      action: { label: "Download it as it is", run: () => downloadUnreadable({ text }) },
    });
    const entry = { key, id: key, listed: true, modified, name: "Saved work that could not be read", dimension: 0 };
    return mayBeIntact ? null : { entry, contents: { text } };
  }
}

export const downloadUnreadable = ({ text }: Unreadable): void => download("bridge-lab-saved-work.txt", text);
