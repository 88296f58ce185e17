/** The flags that choose a class of the target, which several commands share. */

import { Option } from "commander";
import { LIMITS } from "../problem/limits.ts";
import { numberFrom } from "./command.ts";

export const classOption = (description = "use only the paths that end in this class of the target"): Option =>
  new Option("--class <name>", description);

export const guidanceOption = (description: string): Option =>
  new Option("--guidance <w>", description).argParser(numberFrom(0, LIMITS.guidance));
