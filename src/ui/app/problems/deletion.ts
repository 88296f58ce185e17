import { create } from "zustand";
import { openLatest } from "../../services/navigation/open.ts";
import { isOpenVersion, releaseOpenDocument } from "../../services/storage/autosave.ts";
import { loadContents, removeVersion, saveVersion } from "../../services/storage/library.ts";
import type { Entry, Version } from "../../services/storage/version.ts";

/** The problems that this tab has deleted, newest last. Their room is free at once, so undo takes them from here. */
export const useDeleted = create<{ versions: readonly Version[] }>(() => ({ versions: [] }));

/** If it is the open one, the lab moves on to the one that was edited last. */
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
