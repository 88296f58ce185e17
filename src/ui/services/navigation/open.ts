/** The functions that open a document. Opening a document never overwrites or changes the one that was open before. */

import { create } from "zustand";
import { newDocument, type LabDocument, type OpenLesson } from "../../../formats/document.ts";
import { dimensionOf } from "../../../math/model.ts";
import { quoted } from "../../../problem/input-error.ts";
import { isLarge } from "../../../problem/limits.ts";
import { isSame, type Problem } from "../../../problem/problem.ts";
import { CONTROLS, type Control, type Step } from "../../../teaching/lesson.ts";
import { nextTask } from "../../../workers/packed-endpoint.ts";
import { cameraAround } from "../../foundation/geometry/camera.ts";
import { defaultAxes } from "../../foundation/geometry/projection.ts";
import { play, prefersReducedMotion, seek } from "../../foundation/state/clock.ts";
import {
  commit,
  currentDocument,
  currentProblem,
  editBoth,
  firstDocument,
  useDocument,
} from "../../foundation/state/document.ts";
import { notify, reportingFailure } from "../../foundation/state/notices.ts";
import {
  clearSelection,
  forgetAngles,
  inspect,
  prefersTrails,
  selectPart,
  setLayers,
  setProbe,
  type Part,
} from "../../foundation/state/view.ts";
import {
  hasUnsavedChange,
  isEditedInThisTab,
  isOpenVersion,
  openDocument,
  saveNow,
  useAutosave,
} from "../storage/autosave.ts";
import { listedIn, loadDocument } from "../storage/library.ts";
import { nameOf, type Entry } from "../storage/version.ts";
import { applyPanels, applyView, captureView, type ViewSetup } from "./setup.ts";

interface Navigation {
  /** Cancels the user's latest request to open something, when a newer request arrives. */
  readonly request?: AbortController;
  /**
   * The most recent document that the user left, not counting lessons. Leaving a lesson and pressing Back return to it.
   */
  readonly left?: { readonly document: LabDocument; readonly listed: boolean; readonly view: ViewSetup };
}

const useNavigation = create<Navigation>(() => ({}));

/** The part that the inspector selects when a lesson step opens, keyed by the first control that the step allows. */
const PART_OF: Partial<Record<Control, Part>> = {
  target: "target",
  source: "source",
  corridor: "corridor",
  waypoints: "waypoints",
  coupling: "coupling",
  stochasticity: "flow",
};

/**
 * Call this before loading something to open. The signal is aborted if the user opens something else in the meantime.
 */
export function beginOpening(): AbortSignal {
  const request = new AbortController();
  useNavigation.getState().request?.abort();
  useNavigation.setState({ request });
  return request.signal;
}

/**
 * Precomputes the axes and projections of a large problem in separate tasks, so that opening it does not block the page
 * in one long task.
 */
export async function prepareToOpen(problem: Problem): Promise<void> {
  if (!isLarge(problem)) return;
  await nextTask();
  const axes = defaultAxes(problem);
  await nextTask();
  cameraAround([problem], axes);
  await nextTask();
}

interface OpenOptions {
  /** The view to open with. The default is the lesson step's view, or else the current view fitted to the problem. */
  readonly view?: ViewSetup;
  /** The document's version, if it comes from the library. */
  readonly entry?: Entry;
  readonly editedBefore?: boolean;
}

export function navigateTo(document: LabDocument, { view, entry, editedBefore }: OpenOptions = {}): void {
  beginOpening();
  commit();
  void saveNow();
  const leaving = currentDocument();
  const saved = useAutosave.getState().entry;
  if (saved && !leaving.lesson)
    useNavigation.setState({ left: { document: leaving, listed: saved.listed, view: captureView() } });
  openDocument(document, entry, editedBefore);

  const step = document.lesson?.lesson.steps[document.lesson.step];
  const shown = view ?? step?.setup;
  if (shown) applyView(shown);
  else if (leaving.lesson) {
    // Restore the view from before the lesson, so that the lesson's choice of layers and panels does not persist.
    applyPanels(useNavigation.getState().left?.view ?? {});
    setLayers({ trails: prefersTrails(currentProblem()) });
  }
  if (document.lesson?.attempt && document.lesson.probe) setProbe({ point: document.lesson.probe, pinned: true });
  if (step) selectForStep(step);
}

/**
 * Clears the selection, and selects the first part that the step lets the student edit. If the step has sliders,
 * nothing is selected, because the student uses the sliders instead.
 */
export function selectForStep(step: Step): void {
  clearSelection();
  if (!step.sliders?.length) selectPart(firstFreePart(step));
}

export const selectFreePart = (step: Step): void => inspect(firstFreePart(step) ?? "intervals");

function firstFreePart({ controls = [], setup }: Step): Part | null {
  const first = CONTROLS.find((control) => controls.includes(control) && !["simulation", "learn"].includes(control));
  if (!first) return null;
  const part = PART_OF[first] ?? "intervals";
  return part === "corridor" && dimensionOf(setup.problem) < 2 ? "intervals" : part;
}

/** Opens the problem as a new document. It is added to the Problems list when it is first edited. */
export const openProblem = (problem: Problem): void => navigateTo(newDocument({ problem }));

export function openPreset(problem: Problem, pinned?: Problem): void {
  navigateTo(newDocument({ problem, pinned }));
  if (prefersReducedMotion()) return;
  seek(0);
  play();
}

/**
 * Opens a saved version. If it cannot be read, this shows an error and resolves to false. `lesson` replaces the lesson
 * that was saved with the document, but the saved written answer and probe are kept.
 */
export async function openEntry(
  entry: Entry,
  { lesson, ...options }: Omit<OpenOptions, "entry"> & { readonly lesson?: OpenLesson } = {},
): Promise<boolean> {
  const signal = beginOpening();
  return reportingFailure("file", `${quoted(nameOf(entry))} was not opened.`, async () => {
    const isOpen = isOpenVersion(entry) && !hasUnsavedChange();
    const document = isOpen ? currentDocument() : await loadDocument(entry);
    const editedBefore = isOpen ? isEditedInThisTab() : options.editedBefore;
    await prepareToOpen(document.history.present.problem);
    if (signal.aborted) return;
    const open = lesson
      ? { ...lesson, answer: document.lesson?.answer, probe: document.lesson?.probe }
      : document.lesson;
    navigateTo({ ...document, lesson: open }, { view: options.view, entry, editedBefore });
  });
}

/** Shows a notice that offers to open a saved attempt at a lesson or task. */
export function offerAttempt(title: string, entry: Entry): void {
  const action = { label: "Open it", run: () => void openEntry(entry) };
  notify({ topic: "document", kind: "info", title, lines: [entry.lesson ?? ""], action });
}

/** Opens the most recently edited problem that is not a lesson. If there is none, opens the default problem. */
export async function openLatest(): Promise<void> {
  const entry = listedIn().find(({ thumbnail, lesson }) => thumbnail && !lesson);
  if (!(entry && (await openEntry(entry)))) navigateTo(firstDocument());
}

/**
 * Opens the document with this id, by default the one that the user left last. Resolves to false if it no longer
 * exists.
 */
export async function returnTo(id = useNavigation.getState().left?.document.id): Promise<boolean> {
  const { left } = useNavigation.getState();
  const known = left?.document.id === id ? left : undefined;
  const entry = listedIn().find((candidate) => candidate.id === id);
  if (entry) return openEntry(entry, { view: known?.view });
  if (!known || known.listed) return false;
  navigateTo(known.document, { view: known.view });
  return true;
}

/**
 * Swaps the two sides of the comparison: protocol A becomes the edited problem, and the edited problem is pinned as A.
 */
export function swapWithPinned(): void {
  const { problem, pinned, history } = useDocument.getState();
  if (!pinned) return;
  const swapped = { problem: pinned, pinned: problem };
  // A may be an earlier state of this document, or a different problem that was pinned for comparison. A different
  // problem must open as a new document, because swapping in place would overwrite this document with it.
  const isOwn = [...history.past, history.present].some(
    (step) => step.problem.name === pinned.name && (step.pinned?.name === pinned.name || isSame(step.problem, pinned)),
  );
  if (!isOwn) return navigateTo(newDocument(swapped), { view: captureView() });
  editBoth(() => swapped);
  forgetAngles();
}
