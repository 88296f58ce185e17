/**
 * The course. Links and saved progress hold a lesson's name and a step's number, and hand-ins are compared with the
 * step's problem. So no name or number changes, and a change of a problem or of goals needs a new edition: see `editions.ts`. The tests
 * beside the lessons hold every claim and number in them.
 */

import type { Lesson } from "../lesson.ts";
import { LANDING } from "./bridges/landing.ts";
import { PROTOCOLS } from "./bridges/protocols.ts";
import { DECIDING } from "./bridges/deciding.ts";
import { SCALING } from "./bridges/scaling.ts";
import { FLOWS } from "./diffusion/flows.ts";
import { NOISING } from "./diffusion/noising.ts";
import { PRACTICE } from "./diffusion/practice.ts";
import { SAMPLING } from "./diffusion/sampling.ts";
import { MOMENTUM } from "./momentum.ts";

export interface CoursePart {
  readonly title: string;
  readonly summary: string;
  readonly lessons: Readonly<Record<string, Lesson>>;
}

export const COURSE_PARTS: readonly CoursePart[] = [
  {
    title: "Bridges",
    summary: "Steer a random cloud so that it lands exactly where you say.",
    lessons: { ...LANDING, ...PROTOCOLS, ...DECIDING, ...SCALING },
  },
  {
    title: "This is a diffusion model",
    summary: "The exact answers that a network is trained to approach. Lessons 1 and 2 are all that you need first.",
    lessons: { ...NOISING, ...FLOWS, ...PRACTICE, ...SAMPLING },
  },
  {
    title: "Steering by force",
    summary: "Vehicles have momentum. Lessons 1 to 3 are all that you need first.",
    lessons: MOMENTUM,
  },
];

/** By the names that links and saved progress use. */
export const COURSE: Readonly<Record<string, Lesson>> = Object.fromEntries(
  COURSE_PARTS.flatMap(({ lessons }) => Object.entries(lessons)),
);

/** Counted from 1. It is 0 for a lesson that is not of the course. */
export const lessonNumber = (name = ""): number => Object.keys(COURSE).indexOf(name) + 1;
