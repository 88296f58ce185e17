/**
 * Decides what to open when the page loads. Each browser tab keeps its document and view in sessionStorage, so that a
 * reload returns to them.
 */

import { newDocument } from "../../../formats/document.ts";
import { fingerprint } from "../../../formats/fingerprint.ts";
import { reportingFailure } from "../../foundation/state/notices.ts";
import { readStored, writeStored } from "../../foundation/preferences.ts";
import { isEmbedded } from "../../foundation/state/shell.ts";
import { restoreSelection, showHint, useView, type SelectedPart } from "../../foundation/state/view.ts";
import { askFileWorker } from "../files/file-worker.ts";
import { isEditedInThisTab, keepOpenDocument, useAutosave } from "../storage/autosave.ts";
import { entriesIn, listedIn, pendingSave, useLibrary } from "../storage/library.ts";
import {
  addressHasState,
  addressIsLink,
  addressState,
  openAddress,
  returnToAddress,
  servedFile,
  type AddressState,
} from "./address.ts";
import { navigateTo, offerAttempt, openEntry, openLatest } from "./open.ts";
import { captureView, type ViewSetup } from "./setup.ts";

interface TabState {
  readonly version: 1;
  readonly id: string;
  /** The key of the document's newest version, followed by older keys to use if that version was not saved in time. */
  readonly keys: readonly string[];
  readonly edited: boolean;
  /** Whether the browser refused to store the newest version. That version may still be recoverable from the URL. */
  readonly refused: boolean;
  readonly view: ViewSetup;
  readonly selection?: SelectedPart;
  /** A fingerprint of the URL's hash, and the `history.state` that the lab had stored with it. */
  readonly address: { readonly hash: string; readonly state: AddressState };
}

const KEY = "bridge-lab/tab";

function readTab(): TabState | null {
  const tab = readStored<TabState | null>(KEY, JSON.parse, "sessionStorage");
  return tab?.version === 1 && Array.isArray(tab.keys) ? tab : null;
}

function writeTab(): void {
  const { entry } = useAutosave.getState();
  if (!entry) return;
  const { part, intervals, component, waypoint } = useView.getState();
  const pending = pendingSave(entry.key);
  const tab: TabState = {
    version: 1,
    id: entry.id,
    keys: [entry, ...(pending?.replaces ?? [])].map(({ key }) => key),
    edited: isEditedInThisTab(),
    refused: pending !== undefined && useLibrary.getState().failure !== null,
    view: captureView(),
    selection: { part, intervals, component, waypoint },
    address: { hash: fingerprint(location.hash), state: addressState() },
  };
  writeStored(KEY, JSON.stringify(tab), "sessionStorage");
}

/**
 * Call this after `startAutosave`. When the page closes, the final save then runs first, and its key is recorded here.
 */
export function rememberTab(): void {
  useAutosave.subscribe(writeTab);
  addEventListener("pagehide", writeTab);
  document.addEventListener("visibilitychange", writeTab);
  writeTab();
}

async function resumeTab({ id, keys, edited, refused, view, selection }: TabState): Promise<boolean> {
  if (refused && addressState().document === id && (await openAddress())) {
    if (edited) keepOpenDocument();
    return true;
  }
  const entries = entriesIn();
  const own = keys.flatMap((key) => entries.filter((entry) => entry.key === key)).at(0);
  const newest = entries.find((entry) => entry.id === id && entry.listed);
  // If this tab edited the document, it reopens its own version. Otherwise it opens the newest version from any tab.
  const entry = edited ? (own ?? newest) : (newest ?? own);
  if (!entry || !(await openEntry(entry, { view, editedBefore: edited && entry === own }))) return false;
  if (selection) restoreSelection(selection);
  if (!entry.listed && !entry.lesson && !edited) showHint();
  return true;
}

/** Opens the file that `bridge-lab FILE` serves, unless this is a reload and the file has not changed. */
async function openServedFile(): Promise<boolean> {
  const served = servedFile();
  if (!served || addressState().served === fingerprint(served)) return false;
  return reportingFailure("file", "The served file was not opened.", async () => {
    navigateTo(newDocument(await askFileWorker((files) => files.readProblem(served))), { view: { playing: true } });
  });
}

async function openOwnWork(tab: TabState | null): Promise<void> {
  const { document: id } = addressState();
  if (tab && (id ?? tab.id) === tab.id && (await resumeTab(tab))) return;
  if (id !== undefined && (await returnToAddress())) return;
  await openLatest();
  const [newest] = listedIn();
  if (newest?.attempt) offerAttempt("What you worked on last is saved.", newest);
  if (!useAutosave.getState().kept) showHint();
}

/**
 * Restores `history.state` if it was lost, because the lab would otherwise mistake its own URL for a shared link.
 * Chromium loses state that is written while a reload is starting, and entering the URL again creates an entry with
 * none.
 */
function reclaimAddress({ hash, state }: TabState["address"]): void {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const isOwn = navigation?.type === "reload" || (addressHasState() && fingerprint(location.hash) === hash);
  if (isOwn && !history.state) history.replaceState(state, "");
}

/**
 * Opens the first of these that exists: a shared link in the URL, the file that the command line serves, this tab's
 * previous document, the most recently edited problem, or the default problem.
 */
export async function openFirstDocument(): Promise<{ linkFailed: boolean }> {
  const tab = isEmbedded ? null : readTab();
  if (tab?.address?.state.own) reclaimAddress(tab.address);
  const linked = addressIsLink();
  if (linked && (await openAddress())) return { linkFailed: false };
  if (!(await openServedFile())) await openOwnWork(tab);
  return { linkFailed: linked };
}
