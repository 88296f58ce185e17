/** Handles the case in which another browser tab edits or deletes the open document. */

import { quoted } from "../../../problem/input-error.ts";
import { forkDocument } from "../../foundation/state/document.ts";
import { notify } from "../../foundation/state/notices.ts";
import { isEditedInThisTab, keepOpenDocument, releaseOpenDocument, useAutosave } from "../storage/autosave.ts";
import { entriesIn, useLibrary } from "../storage/library.ts";
import { nameOf, type Entry } from "../storage/version.ts";
import { openEntry } from "./open.ts";

/** Compares the open document's version with what the library now has. */
function reconcile(): void {
  const { entry } = useAutosave.getState();
  const entries = entriesIn();
  // Wait for a pending save of this document. When the save finishes, the library changes and this function runs again.
  if (!entry || useLibrary.getState().pending.some((save) => save.entry.id === entry.id)) return;
  const other = entries.find(({ id, key, listed }) => listed && id === entry.id && key !== entry.key);
  const own = entries.find(({ key }) => key === entry.key);
  if (other && isEditedInThisTab()) keepBoth(entry);
  else if (other) offer(other);
  else if (!own && entry.listed) keepDeletedOpen();
  else if (own && !own.listed && isEditedInThisTab()) keepOpenDocument();
}

function keepBoth(entry: Entry): void {
  forkDocument();
  keepOpenDocument();
  notify({
    topic: "document",
    kind: "info",
    title: "This problem was also edited in another tab.",
    lines: [`This tab keeps its own version of ${quoted(nameOf(entry))}. Both versions are listed under Problems.`],
  });
}

function offer(other: Entry): void {
  notify({
    topic: "document",
    kind: "info",
    title: "This problem was edited in another tab.",
    lines: ["If you edit it here too, both versions are kept."],
    action: { label: "Show that version", run: () => void openEntry(other) },
  });
}

function keepDeletedOpen(): void {
  releaseOpenDocument();
  notify({
    topic: "document",
    kind: "info",
    title: "This problem was deleted in another tab.",
    lines: ["It stays open in this tab. If you edit it, it will be saved under Problems again."],
  });
}

export function watchOtherTabs(): void {
  // Use a microtask, so that the code that changed the library can finish updating the open document first.
  useLibrary.subscribe(() => queueMicrotask(reconcile));
  reconcile();
}
