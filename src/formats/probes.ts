import * as z from "zod";
import type { Bridge } from "../math/bridge/bridge.ts";
import { rowsOf, type Rows } from "../math/linalg/vector.ts";
import { brief, InputError, type Path } from "../problem/input-error.ts";
import { Notes } from "../problem/schema/notes.ts";
import { NumberReader } from "../problem/schema/number-reader.ts";
import { number } from "../problem/schema/schema.ts";
import { validate } from "../problem/schema/validate.ts";
import { interpret } from "./import/interpret.ts";
import { InputFile } from "./import/reader.ts";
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

/** Reads the times and points for `evaluate`, from a JSON list of probes or from an `.npz` file. */
export function readProbes(contents: Uint8Array, bridge: Bridge): Probe[] {
  const value = new InputFile(contents).startsWith("PK")
    ? probesOfArrays(contents, bridge)
    : parseJson(withoutFence(decodeText(contents)));
  const list = validate(z.array(z.unknown()), value, new Notes(), ["probes"]);
  return list.map((probe, index) => checkProbe(probe, bridge, ["probes", index]));
}

/**
 * Makes one probe from each run of consecutive rows with the same time, so that the results keep the order of the rows.
 */
function probesOfArrays(bytes: Uint8Array, { dimension, horizon }: Bridge): Probe[] {
  const { contents } = interpret(bytes, { purpose: "evaluate", dimension });
  if (contents.kind !== "points" || contents.slices[0].t === undefined)
    throw new InputError([], "does not hold points with their times", "Save them with numpy.savez(FILE, t=t, x=x)");
  const rows = contents.slices
    .flatMap(({ t = 0, x, rows: places }) =>
      rowsOf(x, contents.dimension).map((point, n) => ({ row: places[n], t, point })),
    )
    .sort((a, b) => a.row - b.row);
  const probes: { t: number; points: number[][] }[] = [];
  for (const { t: given, point } of rows) {
    const t = given === Math.fround(horizon) ? horizon : given;
    if (probes.at(-1)?.t === t) probes[probes.length - 1].points.push(point);
    else probes.push({ t, points: [point] });
  }
  return probes;
}
