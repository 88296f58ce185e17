/** Renames, duplicates, imports and exports saved problems without opening them. */

import type { DatedDocument } from "../../../formats/collection.ts";
import { newDocument, withStep } from "../../../formats/document.ts";
import { rename } from "../../../problem/edits/edit.ts";
import { edit } from "../../foundation/state/document.ts";
import { download } from "../files/download.ts";
import { askFileWorker } from "../files/file-worker.ts";
import { isOpenVersion, saveNow } from "./autosave.ts";
import { listedIn, loadDocument, saveVersion, saveVersions } from "./library.ts";
import { nameOf, versionOf, type Entry } from "./version.ts";

export async function renameEntry(entry: Entry, name: string): Promise<void> {
  if (isOpenVersion(entry)) return edit(rename(name));
  const document = await loadDocument(entry);
  const { history } = document;
  const renamed = withStep(history, { ...history.present, problem: rename(name)(history.present.problem) });
  await saveVersion(versionOf({ ...document, history: renamed }), entry);
}

/** Saves a copy of a problem. The copy keeps protocol A, but not the undo history or the lesson. */
export async function duplicateEntry(entry: Entry): Promise<void> {
  const { problem, pinned } = (await loadDocument(entry)).history.present;
  const stem = nameOf(entry).replace(/ copy( \d+)?$/, "");
  await saveVersion(versionOf(newDocument({ problem: rename(unusedName(`${stem} copy`))(problem), pinned })));
}

/** Returns `name`, with a number appended if a saved problem already has that name. */
export function unusedName(name: string): string {
  const names = new Set(listedIn().map(nameOf));
  let candidate = name;
  for (let number = 2; names.has(candidate); number++) candidate = `${name} ${number}`;
  return candidate;
}

/**
 * Saves the documents, and returns how many were added. A document is skipped if the list has one with the same name,
 * lesson and modification time. Nothing is overwritten.
 */
export async function addDocuments(documents: readonly DatedDocument[]): Promise<number> {
  const listed = listedIn();
  // Compare the lesson too. A task has the name of the problem it was made from, and may be saved in the same
  // millisecond.
  const isListed = ({ modified, name, lesson }: Entry): boolean =>
    listed.some((entry) => entry.modified === modified && entry.name === name && entry.lesson === lesson);
  const fresh = documents
    .map(({ document, modified }) => versionOf(document, { modified }))
    .filter(({ entry }) => !isListed(entry));
  await saveVersions(fresh);
  return fresh.length;
}

/** Downloads all saved problems. Resolves to the names of any problems that could not be read. */
export async function exportAll(): Promise<string[]> {
  void saveNow();
  const unread: string[] = [];
  const documents: DatedDocument[] = [];
  for (const entry of listedIn()) {
    await loadDocument(entry).then(
      ({ history, lesson }) =>
        documents.push({ document: newDocument(history.present, lesson), modified: entry.modified }),
      () => unread.push(nameOf(entry)),
    );
  }
  const texts = await askFileWorker((files) => files.writeCollection(documents));
  // Swedish dates are written year first, so the files sort by date.
  const stem = `bridge-lab-problems-${new Date().toLocaleDateString("sv")}`;
  texts.forEach((text, i) =>
    download(`${stem}${texts.length > 1 ? `-part-${i + 1}` : ""}.json`, text, "application/json"),
  );
  return unread;
}
