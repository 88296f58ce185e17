/** What can be done to the problems in the list, without opening them. */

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

/** The copy has protocol A, but no history and no lesson. */
export async function duplicateEntry(entry: Entry): Promise<void> {
  const { problem, pinned } = (await loadDocument(entry)).history.present;
  const stem = nameOf(entry).replace(/ copy( \d+)?$/, "");
  await saveVersion(versionOf(newDocument({ problem: rename(unusedName(`${stem} copy`))(problem), pinned })));
}

/** `name`, with a number after it if the list has it already. */
export function unusedName(name: string): string {
  const names = new Set(listedIn().map(nameOf));
  let candidate = name;
  for (let number = 2; names.has(candidate); number++) candidate = `${name} ${number}`;
  return candidate;
}

/** Adds those that the list does not have as they are, and returns how many that was. It replaces none. */
export async function addDocuments(documents: readonly DatedDocument[]): Promise<number> {
  const listed = listedIn();
  // A task can be saved in the same millisecond as the problem that it was made from, whose name it has.
  const isListed = ({ modified, name, lesson }: Entry): boolean =>
    listed.some((entry) => entry.modified === modified && entry.name === name && entry.lesson === lesson);
  const fresh = documents
    .map(({ document, modified }) => versionOf(document, { modified }))
    .filter(({ entry }) => !isListed(entry));
  await saveVersions(fresh);
  return fresh.length;
}

/** Downloads the whole list. Resolves to the names of any problems that could not be read. */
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
