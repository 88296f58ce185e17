/** Access to the lab's IndexedDB database. Each change is one atomic transaction. */

import { openDB, type IDBPDatabase } from "idb";
import { isEntry, type Entry, type Version } from "./version.ts";

export interface Change {
  readonly put?: readonly Version[];
  /** Entries to overwrite with copies that have `listed: false`. */
  readonly unlist?: readonly Entry[];
  /** The keys of versions to remove. */
  readonly remove?: readonly string[];
  /** The fingerprint of saved work from release 0.1.0, to record as migrated. */
  readonly migrated?: string;
}

const STORES = ["entries", "contents", "migrated"];
/**
 * The timeout for opening the database. Some browsers never report a failure to open it, and the lab must still start.
 */
const OPEN_TIMEOUT_MILLISECONDS = 4000;

let connection: Promise<IDBPDatabase> | undefined;

async function connect(): Promise<IDBPDatabase> {
  const forget = (): void => void (connection = undefined);
  const opening = (connection ??= openDB("bridge-lab", 1, {
    upgrade: (database) => STORES.forEach((name) => database.createObjectStore(name)),
    // Close this connection when a newer version of the lab, in another tab, needs to upgrade the database.
    blocking: () => void opening.then((database) => database.close()).then(forget),
    terminated: forget,
  }));
  opening.catch(forget);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error("The browser's storage does not answer.")),
      OPEN_TIMEOUT_MILLISECONDS,
    );
    void opening.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

export const readEntries = async (): Promise<Entry[]> => (await (await connect()).getAll("entries")).filter(isEntry);
export const readContents = async (key: string): Promise<unknown> => (await connect()).get("contents", key);
export const readMigrated = async (): Promise<IDBValidKey[]> => (await connect()).getAllKeys("migrated");

/**
 * Applies a change. The transaction reads nothing and is committed at once, so it can finish even if the page closes.
 */
export async function applyChange({ put = [], unlist = [], remove = [], migrated }: Change): Promise<void> {
  const transaction = (await connect()).transaction(STORES, "readwrite");
  const [entries, contents, marks] = STORES.map((name) => transaction.objectStore(name));
  const requests: Promise<unknown>[] = [];
  try {
    for (const { entry, contents: value } of put) {
      requests.push(contents.put(value, entry.key));
      requests.push(entries.put(entry, entry.key));
    }
    for (const entry of unlist) requests.push(entries.put(entry, entry.key));
    for (const key of remove) requests.push(entries.delete(key), contents.delete(key));
    if (migrated) requests.push(marks.put(true, migrated));
    transaction.commit();
  } catch (error) {
    transaction.abort();
    await Promise.allSettled([...requests, transaction.done]);
    throw error;
  }
  // When one request fails, the others report only an abort. `transaction.error` holds the real cause.
  await Promise.all([...requests, transaction.done]).catch((error: unknown) => {
    throw transaction.error ?? error;
  });
}
