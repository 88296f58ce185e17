import type { SavedWork } from "../../formats/saved-work.ts";
import { compactJson } from "../../formats/text/format-json.ts";
import { messageOf } from "../../problem/input-error.ts";
import { WorkerStopped } from "../../workers/worker-handle.ts";
import { currentProblem, forgetHistory, useDocument } from "../state/document.ts";
import { dismiss, notify, reportingFailure } from "../state/notices.ts";
import { openProblem } from "../state/open-problem.ts";
import { carryingPinned } from "../state/pinning.ts";
import { fitStage, setPinned, useView } from "../state/view.ts";
import { useVisit } from "../state/visit.ts";
import { download, exportProblem } from "./download.ts";
import { askFileWorker } from "./file-worker.ts";

const KEY = "bridge-lab/work";
/** Unreadable work is set aside here before anything is saved over it. */
const DAMAGED_KEY = "bridge-lab/work-damaged";
/** The edited work that a preset last replaced. Undo does not outlast a reload, and this does. */
const REPLACED_KEY = "bridge-lab/work-replaced";
const DEBOUNCE_MILLISECONDS = 250;

async function show(text: string): Promise<void> {
  const { problem, pinned = null } = await askFileWorker((files) => files.readSavedWork(text));
  carryingPinned(() => {
    openProblem(problem);
    setPinned(pinned);
  });
  fitStage();
}

export async function restoreSavedWork(): Promise<void> {
  let text: string | null;
  try {
    text = localStorage.getItem(KEY);
  } catch (error) {
    return reportUnsaved(error);
  }
  if (text === null) return;
  await show(text).then(forgetHistory, (error: unknown) => backUpUnreadable(text, error));
}

function backUpUnreadable(text: string, error: unknown): void {
  let kept = "A copy stays in this browser.";
  try {
    localStorage.setItem(DAMAGED_KEY, text);
  } catch {
    kept = "Download it before you edit, or it will be replaced.";
  }
  const remedy = error instanceof WorkerStopped ? ["The work itself may be whole: reload before you edit."] : [];
  notify({
    topic: "damaged",
    kind: "error",
    title: "Your saved work could not be read, so the lab starts afresh.",
    lines: [messageOf(error), ...remedy, kept],
    action: { label: "Download it as it is", run: () => download("bridge-lab-saved-work.txt", text) },
  });
}

function reportUnsaved(error: unknown): void {
  const full = error instanceof DOMException && error.name === "QuotaExceededError";
  notify({
    topic: "storage",
    kind: "error",
    title: "Your work is not being saved.",
    lines: [
      `${full ? "This browser's storage is full" : "This browser does not let the lab store anything"}. Export the problem to keep it.`,
    ],
    action: { label: "Download the problem", run: () => void exportProblem() },
  });
}

export function saveWork(key = KEY): void {
  const work: SavedWork = { version: 1, problem: currentProblem(), pinned: useView.getState().pinned ?? undefined };
  try {
    localStorage.setItem(key, compactJson(work));
    dismiss("storage");
  } catch (error) {
    reportUnsaved(error);
  }
}

export const keepReplacedWork = (): void => saveWork(REPLACED_KEY);

/** The way to open the work that a preset replaced, if there is any. */
export function replacedWork(): (() => void) | null {
  try {
    const text = localStorage.getItem(REPLACED_KEY);
    return text === null ? null : () => void reportingFailure("file", "That work was not opened.", () => show(text));
  } catch {
    return null;
  }
}

let timer: ReturnType<typeof setTimeout> | undefined;

/** Saves now whatever was waiting to be saved. */
export function flushSave(): void {
  if (timer === undefined) return;
  clearTimeout(timer);
  timer = undefined;
  saveWork();
}

export function keepWorkSaved(): void {
  const schedule = (): void => {
    if (useVisit.getState().visiting) return;
    clearTimeout(timer);
    timer = setTimeout(flushSave, DEBOUNCE_MILLISECONDS);
  };
  useDocument.subscribe(({ problem }, previous) => problem !== previous.problem && schedule());
  useView.subscribe(({ pinned }, previous) => pinned !== previous.pinned && schedule());
  addEventListener("pagehide", flushSave);
  document.addEventListener("visibilitychange", flushSave);
  watchOtherTabs();
}

/** Offers the work that another tab has saved. During a visit the offer waits until it ends. */
function watchOtherTabs(): void {
  let waiting: string | null = null;
  addEventListener("storage", ({ key, newValue }) => {
    if (key !== KEY || newValue === null) return;
    if (useVisit.getState().visiting) waiting = newValue;
    else offerOtherWork(newValue);
  });
  useVisit.subscribe(({ visiting }) => {
    if (visiting) return dismiss("other-tab");
    if (waiting !== null) offerOtherWork(waiting);
    waiting = null;
  });
}

function offerOtherWork(text: string): void {
  notify({
    topic: "other-tab",
    kind: "info",
    title: "The lab was edited in another tab.",
    lines: ["This tab keeps its own problem. Whichever you edit last is the one that is saved."],
    action: {
      label: "Take over the other tab's work",
      run: () => void show(text).catch((error: unknown) => backUpUnreadable(text, error)),
    },
  });
}
