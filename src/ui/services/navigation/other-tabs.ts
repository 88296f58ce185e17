/** What becomes of the open document when another tab edits or deletes it. */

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
  // A save that is under way leads here again.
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
    lines: [`This tab goes on with its own version of ${quoted(nameOf(entry))}. Both are under Problems.`],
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
    lines: ["It stays open here, and joins the list again if you edit it."],
  });
}

export function watchOtherTabs(): void {
  // Afterwards, so that whoever changed the library has finished with the document too.
  useLibrary.subscribe(() => queueMicrotask(reconcile));
  reconcile();
}
