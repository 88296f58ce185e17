import { expose } from "comlink";
import { readProblem, writeProblem } from "../../problem/file/problem-file.ts";
import { readSavedWork } from "../../problem/file/saved-work.ts";

const clerk = { readProblem, writeProblem, readSavedWork };
export type Clerk = typeof clerk;

expose(clerk);
