import { create } from "zustand";
import { openLatest } from "../../services/navigation/open.ts";
import { isOpenVersion, releaseOpenDocument } from "../../services/storage/autosave.ts";
import { loadContents, removeVersion, saveVersion } from "../../services/storage/library.ts";
import type { Entry, Version } from "../../services/storage/version.ts";

/**
 * The problems that this tab has deleted, newest last. They are removed from the database at once, so Undo restores
 * them from this copy in memory.
 */
export const useDeleted = create<{ versions: readonly Version[] }>(() => ({ versions: [] }));

/** Deletes a saved problem. If that problem is open, the most recently edited of the others is opened instead. */
export async function deleteEntry(entry: Entry): Promise<void> {
  const contents = (await loadContents(entry)) as Version["contents"];
  const wasOpen = isOpenVersion(entry);
  const removal = removeVersion(entry);
  if (wasOpen) releaseOpenDocument();
  useDeleted.setState(({ versions }) => ({ versions: [...versions, { entry, contents }] }));
  if (wasOpen) await openLatest();
  await removal;
}

export async function undoDeletion(): Promise<void> {
  const { versions } = useDeleted.getState();
  const last = versions.at(-1);
  useDeleted.setState({ versions: versions.slice(0, -1) });
  if (last) await saveVersion(last);
}
