/** The flags that choose a class of the target, which several commands share. */

import { Option, type Command } from "commander";
import type { Guidance } from "../math/fields/guidance.ts";
import { LIMITS } from "../problem/limits.ts";
import { numberFrom } from "./command.ts";

export const classOption = (description = "use only the paths that end in this class of the target"): Option =>
  new Option("--class <name>", description);

export const guidanceOption = (description: string): Option =>
  new Option("--guidance <w>", description).argParser(numberFrom(0, LIMITS.guidance));

export interface GuidanceFlags {
  readonly class?: string;
  readonly guidance?: number;
  readonly guidanceFrom?: number;
  readonly guidanceTo?: number;
}

export function guidanceOf(command: Command, flags: GuidanceFlags): Guidance | undefined {
  const { class: name, guidance: weight, guidanceFrom: from, guidanceTo: to } = flags;
  if (name !== undefined) return { class: name, weight, from, to };
  return weight || (from ?? to) !== undefined ? command.error("error: guidance needs --class") : undefined;
}
