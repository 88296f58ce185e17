/**
 * The built-in course. Links and saved progress store a lesson's name and a step's number, so names and numbers must
 * never change. Hand-ins are compared with the step's problem, so changing a problem or its goals needs a new edition:
 * see `editions.ts`. The tests beside the lessons check every claim and number in the lessons' text.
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
    summary: "See the exact answers that a network is trained to approximate. You need only lessons 1 and 2 first.",
    lessons: { ...NOISING, ...FLOWS, ...PRACTICE, ...SAMPLING },
  },
  {
    title: "Steering by force",
    summary: "Steer vehicles that have momentum. You need only lessons 1 to 3 first.",
    lessons: MOMENTUM,
  },
];

/** All lessons of the course, keyed by the names that links and saved progress use. */
export const COURSE: Readonly<Record<string, Lesson>> = Object.fromEntries(
  COURSE_PARTS.flatMap(({ lessons }) => Object.entries(lessons)),
);

/** A lesson's number in the course, counted from 1. Returns 0 for a lesson that is not in the course. */
export const lessonNumber = (name = ""): number => Object.keys(COURSE).indexOf(name) + 1;
