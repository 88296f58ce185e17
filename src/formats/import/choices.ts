/** What a user may say about how a file is to be read, and what a file leaves them to choose. */

import type { FieldName } from "../../math/checks/field-errors.ts";
import { dimensionOf } from "../../math/model.ts";
import type { Problem } from "../../problem/problem.ts";

export const COVARIANCE_TYPES = ["full", "tied", "diag", "spherical"] as const;
export const SIGMA_MEANINGS = ["deviation", "variance"] as const;

/** A column is named by its name in any letter case, or else by its number from 1. */
export interface Choices {
  /** How to read covariances whose shape allows two readings. */
  readonly covarianceType?: (typeof COVARIANCE_TYPES)[number];
  /** What a mixture's `sigma` holds, if it is not matrices. By default variances. */
  readonly sigmaIs?: (typeof SIGMA_MEANINGS)[number];
  /** The columns that are coordinates, in order. An entry may be a range, such as "2:5" or "pc1:pc10". */
  readonly columns?: readonly (string | number)[];
  readonly timeColumn?: string | number;
  /** The column that says how much each point counts in a fit. */
  readonly weightColumn?: string | number;
  /** Keeps the rows that have, in each of these columns, the value or one of the values. */
  readonly where?: Readonly<Record<string, string | number | readonly (string | number)[]>>;
  /** Whether a row that has a word among its numbers is dropped, and not refused. */
  readonly dropUnreadable?: boolean;
  /** Which array holds the points, in a file that has several. */
  readonly array?: string;
  /** Which sheet of a workbook holds the table. */
  readonly sheet?: string;
  /** Whether the file has one point per column. Of three axes, it says that the particles come before the times. */
  readonly transpose?: boolean;
}

export const ROLES = ["coordinate", "time", "label", "weight", "index", "ignored"] as const;
export type Role = (typeof ROLES)[number] | FieldName;

/** The choices, with what the caller knows. */
export interface Request extends Choices {
  /** It serves only to explain a file that cannot be read. */
  readonly fileName?: string;
  /** To be graded or evaluated, points must all be there. On import, which is the default, incomplete rows are dropped. */
  readonly purpose?: "import" | "grade" | "evaluate";
  /** Of the problem that the points are meant for. */
  readonly dimension?: number;
  readonly coordinates?: readonly string[];
  /** By column, from 0: the roles that were set in the lab's preview. */
  readonly roles?: Readonly<Record<number, Role>>;
  /** In the lab, advice names its controls and not flags. */
  readonly inLab?: boolean;
}

export const isForImport = ({ purpose = "import" }: Request): boolean => purpose === "import";

/** Two sensible readings, between which the lab lets the user choose. */
export interface Question {
  readonly text: string;
  readonly answers: readonly { readonly label: string; readonly choices: Choices }[];
}

const ADVICE = {
  columns: ["Choose the coordinates with --columns", "Choose each column's role above it"],
  time: ["If it is a time, add --time-column", "If it is a time, set its role"],
  weight: [
    "If it says how much each point counts, add --weight-column",
    "If it says how much each point counts, set its role",
  ],
  where: ["Choose rows with --where NAME=VALUE", 'Choose rows under "Only rows with"'],
  course: [
    "bridge-lab snapshots makes a bridge through all the times",
    '"Time course" makes a bridge through all the times',
  ],
  array: ["Name the one that holds the points with --array", "Choose the one that holds the points"],
  sheet: ["Choose another with --sheet", "You can choose another"],
  transpose: ["If it has one point per column, add --transpose", 'If it has one point per column, tick "Transpose"'],
  standardise: ["Standardise the data with --standardise", 'Tick "Standardise"'],
  unreadable: ["To drop such rows, add --drop-unreadable", 'To drop such rows, tick "Drop unreadable rows"'],
  swap: ["If the particles come first, add --transpose", 'If the particles come first, tick "Transpose"'],
} as const;

/** A sentence without its full stop. */
export const adviceOn = (topic: keyof typeof ADVICE, { inLab }: Pick<Request, "inLab">): string =>
  ADVICE[topic][inLab ? 1 : 0];

/** What the importer should know of the problem that points are meant for. */
export const meantFor = (problem: Problem): Request => ({
  dimension: dimensionOf(problem),
  coordinates: problem.dataUnits?.scales?.map(({ name }) => name) ?? problem.coordinates,
});
