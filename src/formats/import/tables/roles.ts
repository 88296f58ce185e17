/** Gives each column of a table its role: the one that the user chose, or else the one that its name and cells suggest. */

import { totalOf } from "../../../math/fitting/cloud.ts";
import { range, sum } from "../../../math/linalg/vector.ts";
import type { Notes } from "../../../problem/schema/notes.ts";
import { isForImport, type Request, type Role } from "../choices.ts";
import {
  bareName,
  fieldNamedBy,
  isCoordinateName,
  isKnownName,
  isTimeWord,
  mayBeTime,
  partsOf,
  saysClass,
  saysIdentity,
  saysLabel,
  saysRowNames,
  saysTime,
  saysTimestep,
  saysWeight,
} from "./names.ts";
import { noteRoles } from "./role-notes.ts";
import { columnNamed, columnsNamed } from "./select.ts";
import { FEW_VALUES, isText, tallyOf, type Column, type Table } from "./table.ts";
import { filledDown } from "./time-column.ts";

const MOST_LABELS = 256;
/** A column must count through at least this many rows to be an index. A shorter run could be coordinates by chance. */
const SHORTEST_RUN = 6;

export function rolesOf(table: Table, request: Request, notes: Notes): Role[] {
  const chosen = chosenRoles(table, request);
  const roles = table.map((_, j) => chosen.get(j) ?? roleByName(table, j, request));
  const inferred = (role: Role): number[] => range(table.length).filter((j) => roles[j] === role && !chosen.has(j));
  const coordinateCount = (): number => roles.filter((role) => role === "coordinate").length;

  // Only one column can be the time. The user's choice wins, and otherwise the column whose name most clearly means
  // time.
  const times = inferred("time").sort((a, b) => rankAsTime(table[b]) - rankAsTime(table[a]));
  for (const j of times.slice([...chosen.values()].includes("time") ? 0 : 1)) roles[j] = "label";
  for (const j of inferred("weight").slice([...chosen.values()].includes("weight") ? 0 : 1)) roles[j] = "ignored";
  // A column that counts the rows is an index, unless that would leave fewer coordinates than the problem needs.
  for (const j of inferred("coordinate"))
    if (isRowCounter(table, j) && coordinateCount() > (request.dimension ?? 1)) roles[j] = "index";
  for (const j of fieldColumns(table, inferred("coordinate"), coordinateCount(), request))
    roles[j] = fieldNamedBy(table[j].name) ?? "coordinate";

  if (request.isForModel && request.purpose !== "grade" && !roles.includes("class"))
    for (const j of inferred("label")
      .filter((j) => saysClass(table[j].name))
      .slice(0, 1))
      roles[j] = "class";

  if (request.columns) for (const j of inferred("coordinate")) roles[j] = "ignored";
  // If no column is a coordinate, as in a table with only a time column, use the numeric columns as coordinates.
  if (coordinateCount() === 0 && chosen.size === 0)
    for (const j of [...inferred("time"), ...inferred("label"), ...inferred("weight")])
      if (!isText(table[j])) roles[j] = "coordinate";
  // A user who listed the coordinates expects other columns to be left out, so only a time or a weight needs a note.
  const assumed = (role: Role): number[] =>
    request.columns && role !== "time" && role !== "weight" ? [] : inferred(role);
  noteRoles(table, assumed, request, notes);
  return roles;
}

function chosenRoles(table: Table, request: Request): Map<number, Role> {
  const { columns = [], timeColumn, weightColumn, classColumn, where = {}, roles = {} } = request;
  const chosen = new Map<number, Role>();
  // A column that filters the rows is treated as a label, because it would be a constant coordinate after filtering.
  for (const j of Object.keys(where).map((name) => columnNamed(table, name)))
    if (roleByName(table, j, request) === "coordinate") chosen.set(j, "label");
  for (const j of columnsNamed(table, columns)) chosen.set(j, "coordinate");
  if (timeColumn !== undefined) chosen.set(columnNamed(table, timeColumn), "time");
  if (weightColumn !== undefined) chosen.set(columnNamed(table, weightColumn), "weight");
  if (classColumn !== undefined) chosen.set(columnNamed(table, classColumn), "class");
  for (const [j, role] of Object.entries(roles)) chosen.set(Number(j), role);
  return chosen;
}

const rankAsTime = (column: Column): number =>
  isExplicitTime(column) ? 2 : Number(saysTime(column.name) || isTimeWord(column.name));
const isExplicitTime = ({ name, kind }: Column): boolean => kind === "time" || /^(t|time)$/i.test(name);

/** Whether each of the column's values occurs in several rows. One rare value is allowed, because it may be a typo. */
function hasRepeatedValues(column: Column, mayHaveRareValues = false): boolean {
  const counts = tallyOf(column, MOST_LABELS).map(({ rows }) => rows);
  const rare = counts.filter((rows) => rows < (sum(counts) < 30 ? 2 : 3));
  const isMostlyShared = mayHaveRareValues && 10 * sum(rare) <= sum(counts);
  return counts.length <= MOST_LABELS && rare.length < counts.length && (rare.length <= 1 || isMostlyShared);
}

function isTime(column: Column, { purpose, times, dataClock, inLab, hasTimesteps }: Request): boolean {
  const { name, type } = column;
  if (hasTimesteps && purpose === "grade" && saysTimestep(name)) return true;
  if (type === "text") return times !== undefined && mayBeTime(name) && hasRepeatedValues(column);
  const isOnOwnClock =
    (dataClock && bareName(name) === bareName(dataClock.name)) || (type === "moments" && dataClock?.date);
  if (isExplicitTime(column) || isOnOwnClock) return true;
  const isLookedFor = purpose === "course" ? mayBeTime(name) || type === "moments" : inLab && type === "moments";
  return (
    (saysTime(name) || isTimeWord(name) || isLookedFor === true) &&
    hasRepeatedValues(filledDown(column) ?? column, isTimeWord(name))
  );
}

function roleByName(table: Table, j: number, request: Request): Role {
  const column = table[j];
  const { name, kind, values } = column;
  if (kind && kind !== "side") return kind;
  if (saysRowNames(name) || (j === 0 && /^(index|id)$/i.test(name))) return "index";
  // An empty column with a name such as y or u1 stays a coordinate, so that it is later reported as an error.
  if (tallyOf(column, 0).length === 0) return isKnownName(name) && !isExplicitTime(column) ? "coordinate" : "ignored";
  if (isTime(column, request)) return "time";
  // Ignore a column that is filled only near the top, such as summary statistics beside the data. As a coordinate, it
  // would cause all the other rows to be dropped as incomplete.
  if (
    isForImport(request) &&
    !isText(column) &&
    !isKnownName(name) &&
    10 * (values.findLastIndex(Number.isFinite) + 1) < values.length
  )
    return "ignored";
  if (isText(column))
    return tallyOf(column, FEW_VALUES).length <= FEW_VALUES || hasRepeatedValues(column, true) ? "label" : "ignored";
  // "sample_weight" contains the label word "sample", so names of weights are excluded here.
  if (saysLabel(name) && !saysWeight(name) && hasRepeatedValues(column, values.every(Number.isInteger))) return "label";
  if (saysIdentity(name) && values.every((value) => Number.isInteger(value) || Number.isNaN(value))) return "index";
  if (isWeight(table, column)) return "weight";
  return kind === "side" ? "ignored" : "coordinate";
}

/**
 * Whether a column holds the points' weights. A "weight" column does if it sums to 1, or if the other columns have
 * generic names such as x and y. Beside a column such as "height", it is a measurement.
 */
function isWeight(table: Table, column: Column): boolean {
  const { name, values, kind } = column;
  if (!saysWeight(name) || values.some((value) => value < 0)) return false;
  if (kind === "side" || /^sample/i.test(name) || Math.abs(totalOf(values) - 1) < 1e-3) return true;
  const isMeasurement = (other: Column): boolean =>
    other !== column && Number.isNaN(partsOf(other.name).place) && !isBookkeeping(other) && !isText(other);
  return name.length > 1 && table.length > 1 && !table.some(isMeasurement);
}

const isBookkeeping = (column: Column): boolean =>
  isExplicitTime(column) || [saysLabel, saysTime, saysRowNames, saysIdentity].some((says) => says(column.name));

/**
 * Whether a column looks like a row counter. It does if it has every integer of a range once, if it nearly always
 * increases by 1, or if it has a name and repeatedly counts up from 0 or 1.
 */
function isRowCounter(table: Table, j: number): boolean {
  const { name } = table[j];
  const values = table[j].values.filter((value) => !Number.isNaN(value));
  if (values.length < SHORTEST_RUN || !values.every(Number.isInteger)) return false;
  // R names its row-number column X. So a column named x is trusted as a coordinate only if there is also a y or a z,
  // and an X is not trusted if the table has a second x.
  const letters = table.map((column) => column.name.toLowerCase()).filter((other) => /^[xyz]$/.test(other));
  const isLetterCoordinate =
    new Set(letters).size > 1 && !(name === "X" && letters.lastIndexOf("x") > letters.indexOf("x"));
  if (isCoordinateName(name) && (name.length > 1 || isLetterCoordinate)) return false;
  if (values.toSorted().every((value, n, sorted) => value === sorted[0] + n)) return true;
  const restarts = values.filter((value, n) => n > 0 && value !== values[n - 1] + 1);
  // Rows that were removed leave gaps in the count.
  if (5 * restarts.length < values.length && values.every((value, n) => n === 0 || value > values[n - 1])) return true;
  return (
    name !== "" &&
    restarts.every((value) => value === values[0]) &&
    values[0] <= 1 &&
    values[0] >= 0 &&
    (restarts.length + 1) * SHORTEST_RUN <= values.length
  );
}

/**
 * Finds the columns that hold a field, such as a control or a score. In a submission with more columns than the problem
 * has dimensions, any field name is accepted. In other tables, u1, u2, … and s1, s2, … could be measurements, so they
 * count as fields only if there is one per coordinate.
 */
function fieldColumns(
  table: Table,
  candidates: readonly number[],
  count: number,
  { purpose, dimension = 0 }: Request,
): number[] {
  if (purpose === "grade") return count > dimension ? candidates.filter((j) => fieldNamedBy(table[j].name)) : [];
  const families = [/^u_?\d+$/i, /^s_?\d+$/i].map((pattern) => candidates.filter((j) => pattern.test(table[j].name)));
  const others = count - families.flat().length;
  return families.every(({ length }) => length === 0 || length === others) ? families.flat() : [];
}
