import * as z from "zod";
import type { Bridge } from "../math/bridge/bridge.ts";
import type { Rows } from "../math/linalg/vector.ts";
import { brief, InputError, type Path } from "../problem/input-error.ts";
import { Notes } from "../problem/schema/notes.ts";
import { NumberReader } from "../problem/schema/number-reader.ts";
import { number } from "../problem/schema/schema.ts";
import { validate } from "../problem/schema/validate.ts";
import { decodeText, withoutFence } from "./text/decode.ts";
import { parseJson } from "./text/parse-json.ts";

const probeSchema = z.looseObject({ t: z.number(), points: z.array(z.array(number)) });

export interface Probe {
  readonly t: number;
  readonly points: Rows;
}

export function checkProbe(given: unknown, { dimension, horizon }: Bridge, path: Path): Probe {
  // Notes on unknown keys are dropped, because the output of `evaluate` is itself a valid list of probes.
  const ignored = new Notes();
  const numbers = new NumberReader(dimension, ignored);
  const { t, points } = validate(probeSchema, given, ignored, path);
  if (t < 0 || t > horizon)
    throw new InputError([...path, "t"], `is ${t}`, `Choose a time from 0 to the horizon, ${brief(horizon)}`);
  return { t, points: points.map((point, i) => numbers.vector(point, [...path, "points", i])) };
}

export function readProbes(contents: Uint8Array, bridge: Bridge): Probe[] {
  const value = parseJson(withoutFence(decodeText(contents)));
  const list = validate(z.array(z.unknown()), value, new Notes(), ["probes"]);
  return list.map((probe, index) => checkProbe(probe, bridge, ["probes", index]));
}
