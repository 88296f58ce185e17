/**
 * Keeps the page's URL up to date with the open document. A URL that the lab did not write itself is treated as a
 * shared link, and is opened as a new document.
 */

import { countNumbers } from "../../../formats/document.ts";
import { fingerprint } from "../../../formats/fingerprint.ts";
import { SERVED_FILE_ID } from "../../../formats/served-file.ts";
import { useDocument } from "../../foundation/state/document.ts";
import { reportingFailure } from "../../foundation/state/notices.ts";
import { isEmbedded, showPage, useShell } from "../../foundation/state/shell.ts";
import { askFileWorker } from "../files/file-worker.ts";
import { captureShared, LINK_PREFIX, linkTo, openShared } from "./links.ts";
import { beginOpening, returnTo } from "./open.ts";
import { watchView } from "./setup.ts";

/** What the lab stores in `history.state` for the URLs that it writes. `own` distinguishes them from shared links. */
export interface AddressState {
  readonly own?: boolean;
  /** The id of the document that this history entry shows. */
  readonly document?: string;
  /** A fingerprint of the file that `bridge-lab FILE` was serving when this history entry was written. */
  readonly served?: string;
}

/** Safari refuses more than 100 writes of the address in 30 seconds. */
const DEBOUNCE_MILLISECONDS = 600;
/** The longest URL that the lab writes, in characters. Not all browsers handle longer URLs. */
const MAX_ADDRESS = 500_000;
/**
 * A state with more numbers than this is not written to the URL. Encoding it would block the file worker, and the
 * result would probably be too long.
 */
const MAX_NUMBERS = 200_000;

const PAPER = "#paper";

export const addressState = (): AddressState => history.state ?? {};
export const addressHasState = (): boolean => location.hash.startsWith(LINK_PREFIX);
export const addressIsLink = (): boolean => addressHasState() && !addressState().own;
const bareAddress = (): string => location.pathname + location.search;

export const servedFile = (): string | undefined => document.getElementById(SERVED_FILE_ID)?.textContent ?? undefined;

/** Resolves to false if the address holds nothing that can be opened. */
export async function openAddress(): Promise<boolean> {
  if (!addressHasState()) return false;
  const signal = beginOpening();
  return reportingFailure("link", "This link was not opened. Your work is unchanged.", async () => {
    const shared = await askFileWorker((files) => files.decodeLink(location.hash.slice(LINK_PREFIX.length)));
    if (!signal.aborted) await openShared(shared);
  });
}

/** After Back or Forward, reopens the document that the current history entry showed. */
export async function returnToAddress(): Promise<boolean> {
  const { document: id } = addressState();
  return (id !== undefined && (await returnTo(id))) || openAddress();
}

/**
 * Rewrites the URL shortly after each edit, so that the user can copy it as a link. Set `leaveAlone` if the current URL
 * is a link that failed to open: the URL is then kept until the document changes.
 */
export function followAddress(leaveAlone: boolean): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const served = servedFile() && fingerprint(servedFile());
  const claim = (address: string): void => {
    const state: AddressState = { own: true, document: useDocument.getState().id, served };
    try {
      if (location.hash !== PAPER) history.replaceState(state, "", address);
    } catch {
      // Ignore the failure. The URL is only a convenience, and a browser may refuse many writes in a row.
    }
  };
  const write = async (scheduled: typeof timer): Promise<void> => {
    const shared = captureShared();
    const link = countNumbers(shared) > MAX_NUMBERS ? bareAddress() : await linkTo(shared, location.search);
    if (scheduled === timer) claim(link.length <= MAX_ADDRESS ? link : bareAddress());
  };
  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(
      () => useDocument.getState().draft || write(timer).catch(() => claim(bareAddress())),
      DEBOUNCE_MILLISECONDS,
    );
  };

  addEventListener("hashchange", () => {
    clearTimeout(timer);
    timer = undefined;
    const leavesPaper = useShell.getState().page === "paper";
    showPage(location.hash === PAPER ? "paper" : "lab");
    const isOpenAlready = leavesPaper && addressState().document === useDocument.getState().id;
    if (location.hash !== PAPER && !isOpenAlready) void returnToAddress();
  });
  if (location.hash === PAPER) showPage("paper");
  if (isEmbedded) return;
  if (!leaveAlone) claim(location.href);
  // The lab and the paper page each get a history entry, so that the Back button switches between them.
  useShell.subscribe(({ page }) => {
    if ((page === "paper") === (location.hash === PAPER)) return;
    history.pushState(null, "", page === "paper" ? PAPER : bareAddress());
    claim(location.href);
    if (page === "lab") schedule();
  });
  useDocument.subscribe(({ id, opening }, previous) => {
    // Remove the previous document's state from the URL at once, because the new state is written only after a delay.
    if (opening !== previous.opening) claim(addressIsLink() ? location.href : bareAddress());
    else if (id !== previous.id) claim(location.href);
    schedule();
  });
  // A change of view updates the URL only if the lab has already written its state there. A URL without state, or a
  // link that failed to open, stays as it is.
  watchView(() => addressHasState() && addressState().own && schedule());
}
