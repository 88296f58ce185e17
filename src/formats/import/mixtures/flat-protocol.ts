import { range, rowsOf, zeros, type Rows } from "../../../math/linalg/vector.ts";
import type { Component } from "../../../math/model.ts";
import { counted, InputError } from "../../../problem/input-error.ts";
import { LIMITS } from "../../../problem/limits.ts";
import { FORMAT, type Problem } from "../../../problem/problem.ts";
import { stiffnessFault } from "../../../problem/schema/matrix-rules.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { NumberReader } from "../../../problem/schema/number-reader.ts";
import { parseProblem } from "../../../problem/schema/parse-problem.ts";
import { NEWEST_VERSION } from "../../../problem/versions.ts";
import type { NamedArrays } from "../arrays/named-arrays.ts";
import { fits, matrixOf, shapeText, type Tensor } from "../arrays/tensor.ts";

function wrongShape(name: string, { shape }: Tensor, wanted: readonly number[]): InputError {
  return new InputError(
    [name],
    `has the shape ${shapeText(shape)}`,
    `To match the breaks and the means, make it ${shapeText(wanted)}`,
  );
}

/** Reads a whole problem from arrays that have the field names of the paper's Python code. */
export function readFlatProblem(arrays: NamedArrays, components: readonly Component[], notes: Notes): Problem {
  const breaks = [...arrays.required("breaks").data];
  const K = breaks.length - 1;
  const d = components[0].mean.length;
  if (K < 1 || K > LIMITS.intervals)
    throw new InputError(
      ["breaks"],
      `has ${counted(breaks.length, "entry", "entries")}`,
      `Give from 2 to ${LIMITS.intervals + 1} times`,
    );
  const beta = arrays.required("beta");
  const nu = arrays.required("nu");
  const sigma = arrays.tensor("sigma");
  const kappa = arrays.tensor("kappa");
  const x0 = arrays.tensor("x0");
  if (!fits(nu, [K, d])) throw wrongShape("nu", nu, [K, d]);
  if (sigma && !fits(sigma, [K, d, d])) throw wrongShape("sigma", sigma, [K, d, d]);
  if (kappa && !fits(kappa, [K]) && !fits(kappa, [])) throw wrongShape("kappa", kappa, [K]);
  if (x0 && !fits(x0, [d]) && !(x0.shape.length === 2 && x0.shape[1] === d)) throw wrongShape("x0", x0, [d]);

  const dense = ({ data }: Tensor, k: number): Rows => matrixOf(d, (i, j) => data[(k * d + i) * d + j]);
  const stiffness = (k: number): number | number[] | Rows => {
    if (fits(beta, [K, d, d])) return dense(beta, k);
    if (fits(beta, [K, d])) return [...beta.data.subarray(k * d, (k + 1) * d)];
    if (fits(beta, [K]) || fits(beta, [])) return beta.data[k % beta.data.length];
    throw wrongShape("beta", beta, [K, d, d]);
  };
  const numbers = new NumberReader(d, notes);
  const intervals = range(K).map((k) => ({
    beta: numbers.symmetric(stiffness(k), stiffnessFault, ["beta", k]),
    nu: [...nu.data.subarray(k * d, (k + 1) * d)],
    sigma: sigma && dense(sigma, k),
    kappa: kappa?.data[k % kappa.data.length],
  }));
  const starts = x0 ? rowsOf(x0.data, d) : [zeros(d)];
  const source = starts.length === 1 ? { kind: "point", position: starts[0] } : { kind: "samples", points: starts };
  return parseProblem(
    { format: FORMAT, version: NEWEST_VERSION, protocol: { breaks, intervals }, source, target: { components } },
    notes,
  );
}
