import type { Lesson, Shared } from "../../teaching/lesson.ts";
import { askFileWorker } from "../files/file-worker.ts";
import { currentProblem, useDocument } from "../state/document.ts";
import { notify, reportingFailure } from "../state/notices.ts";
import { closeDialog } from "../state/shell.ts";
import { isAsHandedIn, isEmbedded, useVisit, type OpenLesson } from "../state/visit.ts";
import { captureSetup, watchView } from "./setup.ts";
import { returnToOwnWork, visit } from "./visiting.ts";

const PREFIX = "#state=";
/** Safari refuses more than 100 writes of the address in 30 seconds. */
const DEBOUNCE_MILLISECONDS = 600;
/** Browsers differ past this. */
const MAX_ADDRESS = 500_000;

export function captureShared(): Shared {
  const { open } = useVisit.getState();
  return {
    version: 1,
    setup: captureSetup(),
    ...(open && {
      lesson: open.name ?? open.lesson,
      step: open.step,
      student: isAsHandedIn(open, currentProblem()) ? open.student : undefined,
    }),
  };
}

export async function linkTo(shared: Shared, query = ""): Promise<string> {
  return `${location.origin}${location.pathname}${query}${PREFIX}${await askFileWorker((files) => files.encodeLink(shared))}`;
}

async function lessonIn({ lesson, step = 0, student, setup }: Shared): Promise<OpenLesson | null> {
  if (lesson === undefined) return null;
  const named = typeof lesson === "string";
  const course: Record<string, Lesson> = named ? (await import("../../teaching/course/index.ts")).COURSE : {};
  if (named && !Object.hasOwn(course, lesson))
    throw new Error("It names a lesson that this Bridge Lab does not have. Update Bridge Lab to open it.");
  const found = named ? course[lesson] : lesson;
  return {
    lesson: found,
    name: named ? lesson : undefined,
    step: Math.min(step, found.steps.length - 1),
    student,
    solution: student === undefined ? undefined : setup.problem,
  };
}

export async function openShared(shared: Shared): Promise<void> {
  visit(shared.setup, await lessonIn(shared));
  closeDialog();
}

const addressHasState = (): boolean => location.hash.startsWith(PREFIX);
const addressIsLink = (): boolean => addressHasState() && !history.state?.own;

/** Opens the link in the address, unless it is only this browser's own work, which the lab has restored already. */
export async function openAddress(): Promise<boolean> {
  if (!addressIsLink()) return false;
  await reportingFailure("link", "This link was not opened. Your work is unchanged.", async () => {
    await openShared(await askFileWorker((files) => files.decodeLink(location.hash.slice(PREFIX.length))));
  });
  return useVisit.getState().visiting;
}

/** The address follows each edit once it has settled, so that a reload during a visit loses nothing. */
export function keepAddressWritten(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const write = async (scheduled: typeof timer): Promise<void> => {
    const { visiting } = useVisit.getState();
    const link = await linkTo(captureShared(), location.search);
    if (scheduled !== timer) return;
    history.replaceState(
      { own: !visiting },
      "",
      link.length <= MAX_ADDRESS ? link : location.pathname + location.search,
    );
    if (visiting && link.length > MAX_ADDRESS) {
      notify({
        topic: "link",
        kind: "info",
        title: "This problem is too large for the address, so a reload would lose your edits.",
        lines: ["Export it, or keep it as your own work."],
      });
    }
  };
  const schedule = (): void => {
    clearTimeout(timer);
    // The address is a convenience; saving the work reports its own failures.
    timer = setTimeout(
      () => useDocument.getState().draft || write(timer).catch(() => undefined),
      DEBOUNCE_MILLISECONDS,
    );
  };
  if (!isEmbedded) {
    for (const store of [useDocument, useVisit]) store.subscribe(schedule);
    // Looking around keeps a written address true. It leaves alone a bare one, and a link that could not be opened.
    watchView(() => {
      if (addressHasState() && (useVisit.getState().visiting || history.state?.own)) schedule();
    });
  }
  addEventListener("hashchange", () => {
    clearTimeout(timer);
    timer = undefined;
    if (addressIsLink()) void openAddress();
    // Going back from a link leads to the visitor's own work again.
    else if (useVisit.getState().visiting) returnToOwnWork();
  });
}
