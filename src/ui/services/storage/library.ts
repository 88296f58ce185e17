/**
 * The library holds all saved versions. If the browser fails to store a version, the version stays in memory and is
 * retried at the next save.
 */

import { create } from "zustand";
import { fromStored, type LabDocument } from "../../../formats/document.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";
import { applyChange, readContents, readEntries, type Change } from "./database.ts";
import { forgetUnfinished, keepUnfinished, unfinishedSaves } from "./unfinished-saves.ts";
import { numbered, type Entry, type Save, type Version } from "./version.ts";

export interface Library {
  /** The entries that are known to be in the database, as of the last read or write. */
  readonly stored: readonly Entry[];
  readonly pending: readonly Save[];
  /** Why the last attempt to store something failed. */
  readonly failure: "full" | "unavailable" | null;
}

export const useLibrary = create<Library>(() => ({ stored: [], pending: [], failure: null }));

/** Limits on unlisted versions, which are kept so that a tab can reload them: the newest 50, for up to 30 days. */
const UNLISTED = { most: 50, milliseconds: 30 * 24 * 3600 * 1000 };

/** The keys of the versions that this page created. Another tab may still need any other version for a reload. */
const ownKeys = new Set<string>();
const underWay = new Map<Save, Promise<void>>();
const otherTabs = isEmbedded ? null : new BroadcastChannel("bridge-lab/problems");

/** All entries, newest first, as they will be once every pending save has been stored. */
export function entriesIn({ stored, pending }: Library = useLibrary.getState()): Entry[] {
  const superseded = new Set(pending.flatMap(({ entry, replaces }) => [entry, ...replaces].map(({ key }) => key)));
  return [...pending.map(({ entry }) => entry), ...stored.filter(({ key }) => !superseded.has(key))].sort(
    (a, b) => b.modified - a.modified,
  );
}

export const listedIn = (library?: Library): Entry[] => entriesIn(library).filter(({ listed }) => listed);

export const pendingSave = (key?: string): Save | undefined =>
  useLibrary.getState().pending.find(({ entry }) => entry.key === key);

export const isWriting = (): boolean => underWay.size > 0;

/**
 * Call this when the page is closing. It copies the saves in progress to localStorage, so that another page can finish
 * them, and returns whether all were copied.
 */
export const handOverSaves = (): boolean =>
  [...underWay.keys()]
    .filter((save) => pendingSave(save.entry.key))
    .map(keepUnfinished)
    .every(Boolean);

function finishSavesOfClosedPages(stored: readonly Entry[]): void {
  const isStored = ({ key }: Entry): boolean => stored.some((entry) => entry.key === key);
  for (const { entry, contents, replaces, migrated } of unfinishedSaves()) {
    if (isStored(entry)) forgetUnfinished(entry.key);
    else if (!ownKeys.has(entry.key)) void saveVersion({ entry, contents }, replaces.find(isStored), migrated);
  }
}

export async function refreshLibrary(): Promise<void> {
  if (isEmbedded) return;
  await readEntries().then((stored) => {
    useLibrary.setState({ stored });
    finishSavesOfClosedPages(stored);
  }, noteFailure);
}

/** Reads the library, and reads it again whenever another browser tab changes it. */
export async function startLibrary(): Promise<void> {
  otherTabs?.addEventListener("message", () => void refreshLibrary());
  // A tab that was asleep may have missed some messages.
  document.addEventListener("visibilitychange", () => document.hidden || void refreshLibrary());
  await refreshLibrary();
  // If this tab saved just before a reload, it could not notify the other tabs then, so notify them now.
  otherTabs?.postMessage("changed");
}

export async function loadContents({ key }: Entry): Promise<unknown> {
  const contents = pendingSave(key)?.contents ?? (await readContents(key));
  if (contents !== undefined) return contents;
  void refreshLibrary();
  throw new Error(
    "Another tab has just changed or deleted this problem. Choose it again from the list under Problems.",
  );
}

export const loadDocument = async (entry: Entry): Promise<LabDocument> => fromStored(await loadContents(entry));

/** Adds the version to the library at once. The promise resolves when the database write has succeeded or failed. */
export function saveVersion(version: Version, parent?: Entry, migrated?: string): Promise<void> {
  const earlier = pendingSave(parent?.key);
  const replaces = parent ? [parent, ...(earlier?.replaces ?? [])] : [];
  const save = { ...numbered(version, listedIn(), parent), replaces, migrated: migrated ?? earlier?.migrated };
  ownKeys.add(version.entry.key);
  useLibrary.setState(({ pending }) => ({ pending: [save, ...pending.filter((other) => other !== earlier)] }));
  return storePending();
}

export function saveVersions(versions: readonly Version[]): Promise<void> {
  for (const { entry } of versions) ownKeys.add(entry.key);
  const listed = listedIn();
  const saves = versions
    .toSorted((a, b) => a.entry.modified - b.entry.modified)
    .map((version) => {
      const save = { ...numbered(version, listed), replaces: [] };
      listed.unshift(save.entry);
      return save;
    });
  useLibrary.setState(({ pending }) => ({ pending: [...saves, ...pending] }));
  return storePending();
}

/** Deletes a version permanently. If the version was listed, the document's unlisted versions are deleted too. */
export async function removeVersion({ key, id, listed }: Entry): Promise<void> {
  const earlier = pendingSave(key);
  const unlistedVersions = useLibrary.getState().stored.filter((other) => listed && other.id === id && !other.listed);
  const remove = [key, ...[...unlistedVersions, ...(earlier?.replaces ?? [])].map((entry) => entry.key)];
  useLibrary.setState(({ pending, stored }) => ({
    pending: pending.filter((other) => other !== earlier),
    stored: stored.filter((entry) => !remove.includes(entry.key)),
  }));
  await write({ remove, migrated: earlier?.migrated }).then(storePending, noteFailure);
}

/**
 * Deletes the unlisted versions that exceed the limits in `UNLISTED`. With `all`, deletes every unlisted version, to
 * free space. Versions that this page created are never deleted here.
 */
export async function dropUnlisted(all = false): Promise<void> {
  const remove = entriesIn()
    .filter(({ key, listed }) => !listed && !ownKeys.has(key))
    .filter(({ modified }, place) => all || place >= UNLISTED.most || Date.now() - modified > UNLISTED.milliseconds)
    .map(({ key }) => key);
  if (remove.length > 0) await write({ remove }).catch(noteFailure);
}

async function storePending(): Promise<void> {
  if (isEmbedded) return;
  for (const save of useLibrary.getState().pending) if (!underWay.has(save)) underWay.set(save, store(save));
  await Promise.all(underWay.values());
}

async function store(save: Save): Promise<void> {
  const { replaces, migrated } = save;
  const modified = Date.now();
  const change = {
    put: [save],
    remove: replaces.filter(({ key }) => ownKeys.has(key)).map(({ key }) => key),
    unlist: replaces.filter(({ key }) => !ownKeys.has(key)).map((entry) => ({ ...entry, listed: false, modified })),
    migrated,
  };
  const makeRoomAndRetry = async (error: unknown): Promise<void> => {
    if (!isFull(error)) throw error;
    await dropUnlisted(true);
    // Do not retry if a newer save has replaced this one, because the older version would then be written last.
    if (!pendingSave(save.entry.key)) throw error;
    await write(change);
  };
  try {
    await write(change).catch(makeRoomAndRetry);
    const pending = useLibrary.getState().pending.filter((other) => other !== save);
    useLibrary.setState({ pending, ...(pending.length === 0 && { failure: null }) });
  } catch (error) {
    if (pendingSave(save.entry.key)) noteFailure(error);
  } finally {
    underWay.delete(save);
  }
}

async function write(change: Change): Promise<void> {
  if (isEmbedded) return;
  await applyChange(change);
  const { put = [], unlist = [], remove = [] } = change;
  const written = [...put.map(({ entry }) => entry), ...unlist];
  const outdated = new Set([...remove, ...written.map(({ key }) => key)]);
  outdated.forEach(forgetUnfinished);
  useLibrary.setState(({ stored }) => ({ stored: [...written, ...stored.filter(({ key }) => !outdated.has(key))] }));
  otherTabs?.postMessage("changed");
}

const isFull = (error: unknown): boolean => (error as Partial<Error> | null)?.name === "QuotaExceededError";

function noteFailure(error: unknown): void {
  useLibrary.setState({ failure: isFull(error) ? "full" : "unavailable" });
}
