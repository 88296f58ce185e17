import { range } from "../../math/linalg/vector.ts";
import { counted, InputError } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import type { NamedArrays } from "./named-arrays.ts";
import type { Table } from "./table.ts";
import { shapeText, type Tensor } from "./tensor.ts";

/** Someone's points at one time, as flat rows, with their own controls or scores there if they gave any. */
export interface Slice {
  /** Absent for a bare table, which means the horizon. */
  readonly t?: number;
  readonly x: Float64Array;
  readonly control?: Float64Array;
  readonly score?: Float64Array;
}

export interface PointSets {
  readonly dimension: number;
  readonly slices: readonly Slice[];
}

const MAX_TIMES = 1024;

function checked(sets: PointSets): PointSets {
  if (sets.dimension >= 1 && sets.dimension <= LIMITS.dimension) return sets;
  throw new InputError(
    [],
    `has points of ${sets.dimension} coordinates, and the limit is ${LIMITS.dimension}`,
    "Write one point per row",
  );
}

export function slicesOfTable({ names = [], width, data }: Table): PointSets {
  const numbered = (letter: string): number[] =>
    range(width)
      .map((j) =>
        names.findIndex((name) => name.replace("_", "") === `${letter}${j + (names.includes(`${letter}0`) ? 0 : 1)}`),
      )
      .filter((j) => j >= 0);
  const [time, control, score] = [
    names.findIndex((name) => name === "t" || name === "time"),
    numbered("u"),
    numbered("s"),
  ];
  const others = range(width).filter(
    (j) => j !== time && names[j] !== "particle" && !control.includes(j) && !score.includes(j),
  );
  // If the table has no other columns, s1, s2, … are the names of its coordinates and not scores.
  const bare = others.length === 0;
  const lettered = ["x", "y", "z"].map((name) => names.indexOf(name)).filter((j) => j >= 0);
  const x = bare ? range(width) : ([numbered("x"), lettered].find(({ length }) => length === others.length) ?? others);
  for (const [letter, columns] of Object.entries({ u: control, s: score })) {
    if (!bare && columns.length > 0 && columns.length !== x.length) {
      throw new InputError(
        [],
        `has ${counted(columns.length, "column")} ${letter}1, … for ${counted(x.length, "coordinate")}`,
        "Give one for each coordinate",
      );
    }
  }

  const groups = new Map<number | undefined, number[]>();
  for (let row = 0; row * width < data.length; row++) {
    const t = time < 0 || bare ? undefined : data[row * width + time];
    if (!groups.get(t)?.push(row)) groups.set(t, [row]);
    if (groups.size > MAX_TIMES)
      throw new InputError([], `has more than ${MAX_TIMES} different times`, "Give many points at each of a few times");
  }
  const slices = [...groups].map(([t, rows]) => {
    const take = (columns: readonly number[]): Float64Array =>
      new Float64Array(rows.length * columns.length).map(
        (_, at) => data[rows[Math.floor(at / columns.length)] * width + columns[at % columns.length]],
      );
    return {
      t,
      x: take(x),
      ...(!bare && control.length > 0 && { control: take(control) }),
      ...(!bare && score.length > 0 && { score: take(score) }),
    };
  });
  return checked({ dimension: x.length, slices });
}

/** `x` is N × d, N on a line, or times × N × d with `t`. */
export function slicesOfArrays(x: Tensor, arrays?: NamedArrays): PointSets {
  const t = arrays?.tensor("t", "times");
  const times = t ? [...t.data] : [undefined];
  const shape = x.shape.length === 3 ? x.shape : times.length > 1 ? [...x.shape, 1] : [1, x.shape[0], x.shape[1] ?? 1];
  if (x.shape.length < 1 || x.shape.length > 3 || shape[0] !== times.length || times.length > MAX_TIMES) {
    throw new InputError(
      ["x"],
      `has the shape ${shapeText(x.shape)}`,
      t
        ? `Make it ${times.length} times × points × coordinates`
        : "Make it points × coordinates, or add the times as t",
    );
  }
  const [control, score] = ["control", "score"].map((name) => {
    const field = arrays?.tensor(name);
    if (field && field.shape.join() !== x.shape.join())
      throw new InputError([name], `has the shape ${shapeText(field.shape)}`, `Make it ${shapeText(x.shape)}, like x`);
    return field;
  });
  const cut = ({ data }: Tensor, n: number): Float64Array =>
    data.slice(n * shape[1] * shape[2], (n + 1) * shape[1] * shape[2]);
  return checked({
    dimension: shape[2],
    slices: times.map((time, n) => ({
      t: time,
      x: cut(x, n),
      control: control && cut(control, n),
      score: score && cut(score, n),
    })),
  });
}
