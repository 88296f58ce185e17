/** What a user may say about how a file is to be read, and what a file leaves them to choose. */

import type { FieldName } from "../../math/checks/field-errors.ts";
import { dimensionOf, horizonOf } from "../../math/model.ts";
import type { DataClock } from "../../problem/data-clock.ts";
import { InputError, pathText, type Path } from "../../problem/input-error.ts";
import type { Problem } from "../../problem/problem.ts";

export const COVARIANCE_TYPES = ["full", "tied", "diag", "spherical"] as const;
export const SIGMA_MEANINGS = ["deviation", "variance"] as const;

export const DECIMAL_MARKS = ["point", "comma"] as const;
export const DATE_ORDERS = ["dmy", "mdy"] as const;
export const CLOCKS = ["data", "bridge"] as const;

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
  /** The column that names each point's class. The target is then fitted class by class. */
  readonly classColumn?: string | number;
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
  /** The decimal mark, in a column whose numbers can be read with either, such as 1,273 beside 779. */
  readonly decimal?: (typeof DECIMAL_MARKS)[number];
  /** Whether the day or the month comes first, in a column of dates such as 02/03/2024. */
  readonly dateOrder?: (typeof DATE_ORDERS)[number];
  /** Whether the file's times are those of the problem's data, or those of the bridge, which start at 0. */
  readonly clock?: (typeof CLOCKS)[number];
}

export const ROLES = ["coordinate", "time", "label", "class", "weight", "index", "ignored"] as const;
export type Role = (typeof ROLES)[number] | FieldName;

/** The choices, with what the caller knows. */
export interface Request extends Choices {
  /** It serves only to explain a file that cannot be read. */
  readonly fileName?: string;
  /** To be graded or evaluated, points must all be there. On import, which is the default, incomplete rows are dropped. */
  readonly purpose?: "import" | "course" | "grade" | "evaluate";
  /** For a course whose times are names: those names in order, or their times, or entries such as "early=0". */
  readonly times?: readonly (string | number)[];
  /** Of the problem that the points are meant for. */
  readonly dimension?: number;
  readonly coordinates?: readonly string[];
  readonly dataClock?: DataClock;
  readonly horizon?: number;
  /** By column, from 0: the roles that were set in the lab's preview. */
  readonly roles?: Readonly<Record<number, Role>>;
  /** Set if the problem counts time in timesteps too. */
  readonly hasTimesteps?: boolean;
  /** Set if the file is the data of a diffusion model. A column that is named class or label then gives the classes. */
  readonly isForModel?: boolean;
  /** Leaves out the notes that only describe the input and the result, for a caller who made the input itself. */
  readonly omitsDescription?: boolean;
  /** How many timesteps a schedule is to have, in place of its own number. */
  readonly timesteps?: number;
  /** In the lab, advice names its controls and not flags. */
  readonly inLab?: boolean;
}

export const isForImport = ({ purpose = "import" }: Request): boolean => purpose === "import" || purpose === "course";

/** Two sensible readings, between which the lab lets the user choose. */
export interface Question {
  readonly text: string;
  readonly answers: readonly { readonly label: string; readonly choices: Choices }[];
}

/** Two readings, of which neither is the default. A command stops with this error, and the lab asks its question. */
export class OpenQuestion extends InputError {
  readonly question: Question;

  constructor(path: Path, cause: string, remedy: string, answers: Question["answers"]) {
    super(path, cause, remedy);
    this.question = { text: `${pathText(path)} ${cause}. Which is meant?`, answers };
  }
}

const ADVICE = {
  stages: [
    "Put them in order with --times, as in --times early,late or --times early=0,late=7",
    'Give their times under "Times"',
  ],
  leaveOut: ["To leave that time out, add --leave-out", 'To leave that time out, untick it under "Times to use"'],
  columns: ["Choose the coordinates with --columns", "Choose each column's role above it"],
  time: ["If it is a time, add --time-column", "If it is a time, set its role"],
  weight: [
    "If it says how much each point counts, add --weight-column",
    "If it says how much each point counts, set its role",
  ],
  classes: [
    "To make them the target's classes, add --class-column NAME",
    "To make them the target's classes, set the role Class",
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
  horizon: horizonOf(problem.protocol),
  hasTimesteps: problem.source.kind === "noised",
  dataClock: problem.dataUnits?.time,
  coordinates: problem.dataUnits?.scales?.map(({ name }) => name) ?? problem.coordinates,
});
