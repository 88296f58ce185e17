/** The options that control how a file is read, and the questions and advice shown when a file is ambiguous. */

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

/** Options for reading a file. A column is given by its name, in any letter case, or by its number, counted from 1. */
export interface Choices {
  /** How to read covariances whose shape allows two readings. */
  readonly covarianceType?: (typeof COVARIANCE_TYPES)[number];
  /** Whether a mixture's `sigma` holds standard deviations or variances (the default). Ignored if it holds matrices. */
  readonly sigmaIs?: (typeof SIGMA_MEANINGS)[number];
  /** The columns that are coordinates, in order. An entry may be a range, such as "2:5" or "pc1:pc10". */
  readonly columns?: readonly (string | number)[];
  readonly timeColumn?: string | number;
  /** The column that says how much each point counts in a fit. */
  readonly weightColumn?: string | number;
  /** The column that names each point's class. The target is then fitted class by class. */
  readonly classColumn?: string | number;
  /** Maps columns to a value or a list of values. Only the rows that match in every one of these columns are kept. */
  readonly where?: Readonly<Record<string, string | number | readonly (string | number)[]>>;
  /** If set, a row with text where a number should be is dropped. Otherwise the file is refused. */
  readonly dropUnreadable?: boolean;
  /** Which array holds the points, in a file that has several. */
  readonly array?: string;
  /** Which sheet of a workbook holds the table. */
  readonly sheet?: string;
  /**
   * Whether the file has one point per column. For an array with three axes, it means particles × times × coordinates.
   */
  readonly transpose?: boolean;
  /** The decimal mark, in a column whose numbers can be read with either, such as 1,273 beside 779. */
  readonly decimal?: (typeof DECIMAL_MARKS)[number];
  /** Whether the day or the month comes first, in a column of dates such as 02/03/2024. */
  readonly dateOrder?: (typeof DATE_ORDERS)[number];
  /**
   * Whether the file's times are on the clock of the original data (such as days), or on the bridge's, which starts at
   * 0.
   */
  readonly clock?: (typeof CLOCKS)[number];
}

export const ROLES = ["coordinate", "time", "label", "class", "weight", "index", "ignored"] as const;
export type Role = (typeof ROLES)[number] | FieldName;

/** The user's options for reading a file, plus context that the calling code supplies. */
export interface Request extends Choices {
  /**
   * The file's name. The format is detected from the contents, so the name is used only to explain an unreadable file
   * and to find a time in a name such as day8.csv.
   */
  readonly fileName?: string;
  /**
   * What the file is read for. "import" (the default) and "course" drop incomplete rows. "grade" and "evaluate" refuse
   * a file that has any.
   */
  readonly purpose?: "import" | "course" | "grade" | "evaluate";
  /**
   * For a time course whose time column holds stage names: the names in order, a time for each name, or entries such as
   * "early=0".
   */
  readonly times?: readonly (string | number)[];
  /** This field and the next three describe the problem that the points will be graded against or imported into. */
  readonly dimension?: number;
  readonly coordinates?: readonly string[];
  readonly dataClock?: DataClock;
  readonly horizon?: number;
  /** The roles that the user set in the lab's preview, keyed by column index from 0. */
  readonly roles?: Readonly<Record<number, Role>>;
  /** Set if the problem is a diffusion model, whose times may also be given as timesteps. */
  readonly hasTimesteps?: boolean;
  /** Set if the file is the data of a diffusion model. A column that is named class or label then gives the classes. */
  readonly isForModel?: boolean;
  /** Omits the notes that only describe the input and the result. It is for callers that generated the input. */
  readonly omitsDescription?: boolean;
  /** Overrides the number of timesteps in a scheduler's configuration file. */
  readonly timesteps?: number;
  /** If set, advice in messages names the lab's controls instead of command-line flags. */
  readonly inLab?: boolean;
}

export const isForImport = ({ purpose = "import" }: Request): boolean => purpose === "import" || purpose === "course";

/** A question that the lab asks when a file can sensibly be read in two ways. */
export interface Question {
  readonly text: string;
  readonly answers: readonly { readonly label: string; readonly choices: Choices }[];
}

/**
 * Thrown when a file can be read in two ways and neither is the default. A command stops with this error, whereas the
 * lab shows `question` to the user.
 */
export class AmbiguousInput extends InputError {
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
  columns: ["Choose the coordinates with --columns", "Choose each column's role in the menu above the column"],
  time: ["If a column holds times, name it with --time-column", "If a column holds times, set its role to Time"],
  weight: [
    "If the column holds the weight of each point, name it with --weight-column",
    "If the column holds the weight of each point, set its role to Weight",
  ],
  classes: [
    "To make them the target's classes, add --class-column NAME",
    "To make them the target's classes, set the role Class",
  ],
  where: ["Choose rows with --where NAME=VALUE", 'Choose rows under "Only rows with"'],
  course: [
    "use bridge-lab snapshots to make a bridge through all the times",
    'choose "Time course" to make a bridge through all the times',
  ],
  array: ["Name the array that holds the points with --array", "Choose the array that holds the points"],
  sheet: ["Choose another sheet with --sheet", "You can choose another sheet"],
  transpose: [
    "If the file has one point per column, add --transpose",
    'If the file has one point per column, tick "Transpose"',
  ],
  standardise: ["Standardise the data with --standardise", 'Tick "Standardise"'],
  unreadable: ["To drop such rows, add --drop-unreadable", 'To drop such rows, tick "Drop unreadable rows"'],
  swap: ["If the particles come first, add --transpose", 'If the particles come first, tick "Transpose"'],
} as const;

/** Returns advice on a topic, worded for the lab or for the command line. The caller adds the full stop. */
export const adviceOn = (topic: keyof typeof ADVICE, { inLab }: Pick<Request, "inLab">): string =>
  ADVICE[topic][inLab ? 1 : 0];

/** The facts that the importer needs about the problem that points will be graded against or imported into. */
export const meantFor = (problem: Problem): Request => ({
  dimension: dimensionOf(problem),
  horizon: horizonOf(problem.protocol),
  hasTimesteps: problem.source.kind === "noised",
  dataClock: problem.dataUnits?.time,
  coordinates: problem.dataUnits?.scales?.map(({ name }) => name) ?? problem.coordinates,
});
