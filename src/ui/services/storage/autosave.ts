/** Saves the open document as it changes, and before another is opened. */

import { create } from "zustand";
import type { LabDocument, UndoHistory } from "../../../formats/document.ts";
import { isSame } from "../../../problem/problem.ts";
import { commit, currentDocument, useDocument } from "../../foundation/state/document.ts";
import { showDocument } from "../../foundation/state/open-document.ts";
import { useView } from "../../foundation/state/view.ts";
import { handOverSaves, isWriting, listedIn, removeVersion, saveVersion } from "./library.ts";
import { numbered, versionOf, type Entry } from "./version.ts";

interface Autosave {
  /** The newest version of the open document. */
  readonly entry?: Entry;
  /** The document as it was when `entry` was saved. */
  readonly saved?: LabDocument;
  /**
   * The undo history when the document was opened. The document counts as edited once its history is a different
   * object.
   */
  readonly baseline?: UndoHistory;
  /** Whether the document should appear in the Problems list even if it has not been edited. */
  readonly kept: boolean;
  /** Whether this tab edited the document before the last reload. */
  readonly editedBefore: boolean;
}

export const useAutosave = create<Autosave>(() => ({ kept: false, editedBefore: false }));

/** If a gesture pauses for this long, its current state is saved. */
const SAVE_DELAY_MILLISECONDS = 250;

export const isOpenVersion = ({ key }: Entry): boolean => key === useAutosave.getState().entry?.key;

export function isEditedInThisTab(): boolean {
  const { baseline, editedBefore } = useAutosave.getState();
  return editedBefore || currentDocument().history !== baseline;
}

/**
 * Whether the open document differs from its last save. Committing a gesture whose state was already saved does not
 * count.
 */
export function hasUnsavedChange(): boolean {
  const { saved } = useAutosave.getState();
  const { id, lesson, history } = currentDocument();
  return !(
    saved?.id === id &&
    saved.lesson === lesson &&
    saved.history.past.at(-1) === history.past.at(-1) &&
    saved.history.future[0] === history.future[0] &&
    isSame(saved.history.present, history.present)
  );
}

/** Saves the open document to the library if it has changed. */
export async function saveNow(): Promise<void> {
  const { entry: parent, baseline, kept } = useAutosave.getState();
  if (!baseline || !hasUnsavedChange()) return;
  const listed = kept || isEditedInThisTab();
  const saved = currentDocument();
  const version = numbered(versionOf(saved, { listed, axes: useView.getState().axes }), listedIn(), parent);
  const storing = saveVersion(version, parent);
  useAutosave.setState({ entry: version.entry, saved });
  await storing;
}

/**
 * Applies `change` to the autosave state, and saves the open document even if it has not changed since the last save.
 */
function saveAgain(change: Partial<Autosave>): void {
  useAutosave.setState({ ...change, saved: undefined });
  void saveNow();
}

export const keepOpenDocument = (): void => saveAgain({ kept: true });

/** Treats the open document as unlisted and unedited. It returns to the Problems list at its next edit. */
export function releaseOpenDocument(): void {
  commit();
  saveAgain({ entry: undefined, kept: false, editedBefore: false, baseline: useDocument.getState().history });
}

/**
 * Saves the current document and opens another. All code that opens a document must go through this function. `entry`
 * is the saved version, if the document comes from the library.
 */
export function openDocument(document: LabDocument, entry?: Entry, editedBefore = false): void {
  commit();
  void saveNow();
  const left = useAutosave.getState().entry;
  if (left && !left.listed) void removeVersion(left);
  showDocument(document);
  const saved = entry && document;
  useAutosave.setState({ entry, saved, baseline: document.history, kept: entry?.listed ?? false, editedBefore });
}

export function startAutosave(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const schedule = (): void => {
    clearTimeout(timer);
    // Delay the save while a write is running, so that holding the undo key does not queue many copies of a large
    // problem.
    const delay = useDocument.getState().gesture || isWriting() ? SAVE_DELAY_MILLISECONDS : 0;
    timer = setTimeout(() => void saveNow(), delay);
  };
  useDocument.subscribe(schedule);
  schedule();
  const saveBeforeClosing = (event: Event): void => {
    void saveNow();
    // If a save could be lost, make the browser ask before leaving the page. That gives the save time to finish.
    if (!handOverSaves()) event.preventDefault();
  };
  for (const type of ["beforeunload", "pagehide"]) addEventListener(type, saveBeforeClosing);
  document.addEventListener("visibilitychange", () => void saveNow());
}
