/** The flags that say how a table or arrays are to be read, which several commands share. */

import { InvalidArgumentError, Option, type Command } from "commander";
import Papa from "papaparse";
import {
  CLOCKS,
  COVARIANCE_TYPES,
  DATE_ORDERS,
  DECIMAL_MARKS,
  SIGMA_MEANINGS,
  type Choices,
} from "../formats/import/choices.ts";
import { LIMITS } from "../problem/limits.ts";
import { seedOption, wholeNumber } from "./command.ts";

/** Splits a list of column names at its commas. A name that contains a comma must be in double quotes. */
function columnList(text: string): string[] {
  const names = (Papa.parse<string[]>(text, { delimiter: "," }).data[0] ?? []).map((name) => name.trim());
  if (names.length === 0 || names.includes(""))
    throw new InvalidArgumentError(
      "Separate the columns' names or numbers with commas, as in x,y, or give a range such as 2:5.",
    );
  return names;
}

function condition(text: string, earlier: NonNullable<Choices["where"]> = {}): Choices["where"] {
  const [, name, value] = /^([^=]+)==?(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Give a column and a value, such as day=3.");
  return { ...earlier, [name]: [Object.hasOwn(earlier, name) ? earlier[name] : [], value].flat() };
}

export const withTableOptions = (command: Command): Command =>
  command
    .option(
      "--columns <list>",
      "the columns that hold the coordinates, by name or by number from 1, such as pc1,pc2 or 3:12",
      columnList,
    )
    .option("--time-column <name>", "the column, or the array beside the points, that holds the times")
    .option(
      "--where <name=value>",
      "keep only the rows that have this value in this column; may be given several times",
      condition,
    )
    .option("--array <name>", "the array that holds the points, in a file that has several")
    .option("--sheet <name>", "the sheet of an .xlsx that holds the table")
    .option("--transpose", "the file has one point per column, or particles before times")
    .addOption(
      new Option("--decimal <mark>", "the decimal mark, for ambiguous numbers such as 1,273").choices(DECIMAL_MARKS),
    )
    .addOption(
      new Option("--date-order <order>", "the order of day and month, for ambiguous dates such as 02/03/2024").choices(
        DATE_ORDERS,
      ),
    );

export const clockOption = (): Option =>
  new Option(
    "--clock <whose>",
    "whether the file's times are the data's own times, or the bridge's times, which count from 0",
  ).choices(CLOCKS);

export const withFitOptions = (command: Command): Command =>
  command
    .option("--drop-unreadable", "drop a row that has a word, such as <LOD, among its numbers")
    .option("--weight-column <name>", "the column that says how much each point counts in a fit")
    .option(
      "--components <m>",
      "the number of Gaussians to fit to the points (default: chosen by BIC)",
      wholeNumber(1, LIMITS.components),
    )
    .option("--standardise", "scale each coordinate to mean 0 and standard deviation 1, for columns in different units")
    .addOption(seedOption());

export const withMixtureOptions = (command: Command): Command =>
  command
    .option("--class-column <name>", "the column that names each point's class; a target is then fitted class by class")
    .addOption(
      new Option(
        "--covariance-type <type>",
        "how the covariances are stored, if the shape of their array is ambiguous",
      ).choices(COVARIANCE_TYPES),
    )
    .addOption(
      new Option(
        "--sigma-is <meaning>",
        "whether a mixture's array named sigma holds variances or standard deviations (default: variance)",
      ).choices(SIGMA_MEANINGS),
    );
