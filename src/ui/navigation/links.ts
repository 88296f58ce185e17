/** Links and state files: making them from what is shown, and opening them. */

import { newDocument } from "../../formats/document.ts";
import type { Lesson, Shared } from "../../teaching/lesson.ts";
import { askFileWorker } from "../files/file-worker.ts";
import { currentProblem } from "../state/document.ts";
import { currentLesson, isAsHandedIn } from "../state/lesson.ts";
import { notify } from "../state/notices.ts";
import { openAttempt, restartStep } from "./lesson-navigation.ts";
import { beginOpening, navigateTo } from "./open.ts";
import { captureSetup } from "./setup.ts";

export const LINK_PREFIX = "#state=";

export function captureShared(): Shared {
  const opened = currentLesson();
  return {
    version: 1,
    setup: captureSetup(),
    ...(opened && {
      lesson: opened.name ?? opened.lesson,
      step: opened.step,
      student: isAsHandedIn(opened, currentProblem()) ? opened.student : undefined,
    }),
  };
}

export async function linkTo(shared: Shared, query = ""): Promise<string> {
  const packed = await askFileWorker((files) => files.encodeLink(shared));
  return `${location.origin}${location.pathname}${query}${LINK_PREFIX}${packed}`;
}

async function courseLesson(name: string): Promise<Lesson> {
  const course: Record<string, Lesson> = (await import("../../teaching/course/index.ts")).COURSE;
  if (Object.hasOwn(course, name)) return course[name];
  throw new Error("It names a lesson that this Bridge Lab does not have. Update Bridge Lab to open it.");
}

export async function openShared({ setup, lesson: given, step = 0, student }: Shared): Promise<void> {
  if (given === undefined) return navigateTo(newDocument(setup), { view: setup });
  const signal = beginOpening();
  const [lesson, name] = typeof given === "string" ? [await courseLesson(given), given] : [given];
  if (signal.aborted) return;
  const place = { lesson, name, step: Math.min(step, lesson.steps.length - 1) };
  if (student !== undefined)
    navigateTo(newDocument(setup, { ...place, student, solution: setup.problem }), { view: setup });
  else if (await openAttempt(place, setup)) {
    const restart = (): void => {
      const opened = currentLesson();
      if (opened) restartStep(opened);
    };
    const action = { label: "Start again", run: restart };
    notify({ topic: "document", kind: "info", title: "Your attempt is as you left it.", action });
  }
}
