import * as z from "zod";
import type { Bridge } from "../../math/bridge/bridge.ts";
import type { Rows } from "../../math/model.ts";
import { brief, InputError } from "../input-error.ts";
import { LIMITS } from "../limits.ts";
import { Notes } from "../notes.ts";
import { parseJson } from "./json.ts";
import { NumberReader } from "./numbers.ts";
import { decodeText } from "./text.ts";
import { validate } from "./validate.ts";

const coordinate = z.number().min(-LIMITS.magnitude).max(LIMITS.magnitude);
const probesSchema = z.array(z.looseObject({ t: z.number(), points: z.array(z.array(coordinate)) }));

export interface Probe {
  readonly t: number;
  readonly points: Rows;
}

export function readProbes(contents: Uint8Array, { dimension, horizon }: Bridge): Probe[] {
  // Other keys are expected here, since an earlier answer is a valid list of probes.
  const ignored = new Notes();
  const numbers = new NumberReader(dimension, ignored);
  return validate(probesSchema, parseJson(decodeText(contents)), ignored, ["probes"]).map(({ t, points }, index) => {
    if (t < 0 || t > horizon) {
      throw new InputError(["probes", index, "t"], `is ${t}`, `Choose a time from 0 to the horizon, ${brief(horizon)}`);
    }
    return { t, points: points.map((point, i) => numbers.vector(point, ["probes", index, "points", i])) };
  });
}
