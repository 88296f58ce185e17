import { Matrix } from "../../math/linalg/matrix.ts";
import { diagonalRows, scaledIdentityRows, sum, type Rows, type Vector } from "../../math/linalg/vector.ts";
import type { Component, Noise } from "../../math/model.ts";
import { brief, counted, InputError, type Path } from "../input-error.ts";
import { covarianceFault, findAsymmetry, noiseFault, type MatrixRule } from "./matrix-rules.ts";
import type { Notes } from "./notes.ts";
import type { ComponentEntry } from "./schema.ts";

/**
 * Checks that vectors, matrices and mixtures have the given dimension. It expands abbreviated matrices, and repairs
 * faults that have only one sensible repair, such as weights that do not sum to 1.
 */
export class NumberReader {
  constructor(
    private readonly dimension: number,
    private readonly notes: Notes,
    private readonly dimensionName = "the problem's dimension",
    private readonly remedy = "Give every vector and matrix the same dimension",
  ) {}

  vector<Entries extends readonly unknown[]>(
    entries: Entries,
    path: Path,
    noun = "entry",
    plural = "entries",
  ): Entries {
    if (entries.length === this.dimension) return entries;
    throw new InputError(
      path,
      `has ${counted(entries.length, noun, plural)}, but ${this.dimensionName} is ${this.dimension}`,
      this.remedy,
    );
  }

  matrix(rows: Rows, path: Path): Rows {
    return this.vector(rows, path, "row", "rows").map((row, i) => this.vector(row, [...path, i]));
  }

  symmetric(given: number | Vector | Rows, rule: MatrixRule, path: Path): Rows {
    const rows = this.symmetrise(this.expand(given, path), path);
    const fault = rule(rows);
    if (!fault) return rows;
    if (!fault.fromRounding) throw new InputError(path, fault.cause, fault.remedy);
    this.notes.add("A slightly negative eigenvalue was treated as a rounding error and set to zero", path);
    return fault.nearest;
  }

  /**
   * Reads the noise κ. The result is a plain number if a number was given or the dimension is 1, and otherwise a
   * matrix.
   */
  noise(given: number | Vector | Rows, path: Path): Noise {
    if (typeof given === "number") return given;
    const remedy =
      "Give a square matrix with one row per dimension. If the noise enters through an input matrix B, give B Bᵀ";
    const reader = new NumberReader(this.dimension, this.notes, this.dimensionName, remedy);
    const rows = reader.symmetric(
      typeof given[0] === "number" ? diagonalRows(reader.vector(given as Vector, path)) : given,
      noiseFault,
      path,
    );
    return rows.length === 1 ? rows[0][0] : rows;
  }

  /** A reader for two-dimensional values, such as an obstacle's covariance, whatever the problem's dimension is. */
  inPlane(): NumberReader {
    return new NumberReader(2, this.notes, this.dimension === 2 ? undefined : "the plane's dimension");
  }

  components(entries: readonly ComponentEntry[], path: Path): Component[] {
    const checked = entries.map((entry, k) => ({
      ...entry,
      mean: this.vector(entry.mean, [...path, k, "mean"]),
      covariance: this.symmetric(entry.covariance, covarianceFault, [...path, k, "covariance"]),
    }));
    return this.normalised(checked, path);
  }

  normalised(entries: readonly Component[], path: Path): Component[] {
    const total = sum(entries.map(({ weight }) => weight));
    if (total === 0)
      throw new InputError(path, "has only zero weights", "Give at least one component a positive weight");
    // Weights that sum to 1 within rounding are left exactly as they are, so that reading a file again changes nothing.
    const normalised = Math.abs(total - 1) < 1e-12;
    if (!normalised)
      this.notes.add(`These weights summed to ${Number(total.toPrecision(10))}, and were scaled to sum to 1`, path);
    return entries.map((entry) => (normalised ? entry : { ...entry, weight: entry.weight / total }));
  }

  private expand(given: number | Vector | Rows, path: Path): Rows {
    if (typeof given === "number") return scaledIdentityRows(this.dimension, given);
    if (typeof given[0] !== "number") return this.matrix(given as Rows, path);
    return diagonalRows(this.vector(given as Vector, path));
  }

  private symmetrise(rows: Rows, path: Path): Rows {
    if (rows.every((row, i) => row.every((entry, j) => entry === rows[j][i]))) return rows;
    const [i, j] = findAsymmetry(rows) ?? [];
    if (i !== undefined && j !== undefined) {
      const cause = `is not symmetric: [${i}][${j}] is ${brief(rows[i][j])} but [${j}][${i}] is ${brief(rows[j][i])}`;
      throw new InputError(path, cause, "Give a symmetric matrix, in which these two entries are equal");
    }
    return Matrix.fromRows(rows).symmetrised().toRows();
  }
}
