/** Creates share links and state files from the lab's current state, and opens them. */

import { newDocument } from "../../../formats/document.ts";
import { editionForLink, editionOf } from "../../../teaching/course/edition-of.ts";
import { COURSE_EDITION, type Lesson, type Shared } from "../../../teaching/lesson.ts";
import { currentProblem } from "../../foundation/state/document.ts";
import { currentLesson, isAsHandedIn } from "../../foundation/state/lesson.ts";
import { notify } from "../../foundation/state/notices.ts";
import { askFileWorker } from "../files/file-worker.ts";
import { openAttempt, restartStep } from "./lesson-navigation.ts";
import { beginOpening, navigateTo } from "./open.ts";
import { captureSetup } from "./setup.ts";

export const LINK_PREFIX = "#state=";

export function captureShared(): Shared {
  const opened = currentLesson();
  const isHandIn = opened !== null && isAsHandedIn(opened, currentProblem());
  const edition = opened?.edition ?? (opened?.name ? editionOf(opened.name, opened.lesson) : COURSE_EDITION);
  return {
    version: 1,
    setup: captureSetup(),
    ...(opened && { lesson: opened.name ?? opened.lesson, step: opened.step }),
    ...(opened?.name && edition > 1 && { edition }),
    ...(opened?.choice !== undefined && { choice: opened.choice }),
    ...(isHandIn && { student: opened.student, answer: opened.answer }),
  };
}

export async function linkTo(shared: Shared, query = ""): Promise<string> {
  const packed = await askFileWorker((files) => files.encodeLink(shared));
  return `${location.origin}${location.pathname}${query}${LINK_PREFIX}${packed}`;
}

async function lessonNamed(name: string, edition: number): Promise<Lesson> {
  const lesson = (await import("../../../teaching/course/editions.ts")).courseLesson(name, edition);
  if (lesson) return lesson;
  throw new Error(
    "The link or file names a lesson that this version of Bridge Lab does not have. Update Bridge Lab to open it.",
  );
}

export async function openShared(shared: Shared): Promise<void> {
  const { setup, lesson: given, step = 0, choice, student, answer } = shared;
  if (given === undefined) return navigateTo(newDocument(setup), { view: setup });
  const signal = beginOpening();
  // A hand-in opens in the edition of the course that it was made in, so that it is judged by the same goals.
  const linked = shared.edition ?? 1;
  const edition = student === undefined && typeof given === "string" ? editionForLink(given, linked) : linked;
  const [lesson, name] = typeof given === "string" ? [await lessonNamed(given, edition), given] : [given];
  if (signal.aborted) return;
  const place = { lesson, name, step: Math.min(step, lesson.steps.length - 1) };
  if (student !== undefined)
    navigateTo(
      newDocument(setup, { ...place, edition, student, answer, solution: setup.problem, probe: setup.probe }),
      { view: setup },
    );
  else if (choice !== undefined && lesson.steps[place.step].question)
    navigateTo(newDocument(setup, { ...place, choice }), { view: setup });
  else if (await openAttempt(place, setup)) {
    const restart = (): void => {
      const opened = currentLesson();
      if (opened) restartStep(opened);
    };
    const action = { label: "Start again", run: restart };
    notify({ topic: "document", kind: "info", title: "Your saved attempt at this step was restored.", action });
  }
}
