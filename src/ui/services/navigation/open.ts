/** The ways to open a document. Each leaves the one before as it was: nothing ever replaces another. */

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
  /** Belongs to the user's latest request to open something. */
  readonly request?: AbortController;
  /** The last document that was left, lessons aside. Leaving a lesson and the Back button return to it. */
  readonly left?: { readonly document: LabDocument; readonly listed: boolean; readonly view: ViewSetup };
}

const useNavigation = create<Navigation>(() => ({}));

/** The part that the inspector opens on, by the first control that a lesson leaves free. */
const PART_OF: Partial<Record<Control, Part>> = {
  target: "target",
  source: "source",
  corridor: "corridor",
  waypoints: "waypoints",
  coupling: "coupling",
  stochasticity: "flow",
};

/** Call this before reading what is to be opened. The signal is aborted if the user asks for another meanwhile. */
export function beginOpening(): AbortSignal {
  const request = new AbortController();
  useNavigation.getState().request?.abort();
  useNavigation.setState({ request });
  return request.signal;
}

/** Works out ahead, with pauses between, what opening a large problem would otherwise do in one long task. */
export async function prepareToOpen(problem: Problem): Promise<void> {
  if (!isLarge(problem)) return;
  await nextTask();
  const axes = defaultAxes(problem);
  await nextTask();
  cameraAround([problem], axes);
  await nextTask();
}

interface OpenOptions {
  /** By default that of the lesson's step, or else the present one, fitted to the problem. */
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
    // What a lesson shows and hides must not stay behind.
    applyPanels(useNavigation.getState().left?.view ?? {});
    setLayers({ trails: prefersTrails(currentProblem()) });
  }
  if (document.lesson?.attempt && document.lesson.probe) setProbe({ point: document.lesson.probe, pinned: true });
  if (step) selectForStep(step);
}

/** Selects what a step begins with, and nothing that was selected before. Sliders stand in for a selection. */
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

/** As a new document, which joins the list at its first edit. */
export const openProblem = (problem: Problem): void => navigateTo(newDocument({ problem }));

export function openPreset(problem: Problem, pinned?: Problem): void {
  navigateTo(newDocument({ problem, pinned }));
  if (prefersReducedMotion()) return;
  seek(0);
  play();
}

/** Resolves to false if it could not be read, which the user is told. `lesson` stands in for the stored one, whose written answer and probe stay. */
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

/** Points the user to an attempt that is not the one on the screen. */
export function offerAttempt(title: string, entry: Entry): void {
  const action = { label: "Open it", run: () => void openEntry(entry) };
  notify({ topic: "document", kind: "info", title, lines: [entry.lesson ?? ""], action });
}

/** The problem that was edited last, lessons aside, or else the lab's first. */
export async function openLatest(): Promise<void> {
  const entry = listedIn().find(({ thumbnail, lesson }) => thumbnail && !lesson);
  if (!(entry && (await openEntry(entry)))) navigateTo(firstDocument());
}

/** Opens the document with this identity, by default the one that was left last. False if it is gone. */
export async function returnTo(id = useNavigation.getState().left?.document.id): Promise<boolean> {
  const { left } = useNavigation.getState();
  const known = left?.document.id === id ? left : undefined;
  const entry = listedIn().find((candidate) => candidate.id === id);
  if (entry) return openEntry(entry, { view: known?.view });
  if (!known || known.listed) return false;
  navigateTo(known.document, { view: known.view });
  return true;
}

/** Makes A the problem that is edited and exported, and pins the other. */
export function swapWithPinned(): void {
  const { problem, pinned, history } = useDocument.getState();
  if (!pinned) return;
  const swapped = { problem: pinned, pinned: problem };
  // An A that this document never had under that name is another problem. It opens on its own, or it would replace this one.
  const isOwn = [...history.past, history.present].some(
    (step) => step.problem.name === pinned.name && (step.pinned?.name === pinned.name || isSame(step.problem, pinned)),
  );
  if (!isOwn) return navigateTo(newDocument(swapped), { view: captureView() });
  editBoth(() => swapped);
  forgetAngles();
}
