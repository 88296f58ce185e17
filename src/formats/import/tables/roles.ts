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
/** Fewer numbers in a row could be coordinates by chance. */
const SHORTEST_RUN = 6;

export function rolesOf(table: Table, request: Request, notes: Notes): Role[] {
  const chosen = chosenRoles(table, request);
  const roles = table.map((_, j) => chosen.get(j) ?? roleByName(table, j, request));
  const open = (role: Role): number[] => range(table.length).filter((j) => roles[j] === role && !chosen.has(j));
  const coordinateCount = (): number => roles.filter((role) => role === "coordinate").length;

  // One column is the time: the user's, or else one that is named just so.
  const times = open("time").sort((a, b) => rankAsTime(table[b]) - rankAsTime(table[a]));
  for (const j of times.slice([...chosen.values()].includes("time") ? 0 : 1)) roles[j] = "label";
  for (const j of open("weight").slice([...chosen.values()].includes("weight") ? 0 : 1)) roles[j] = "ignored";
  // What a column's cells suggest is no reason to leave the problem a coordinate short.
  for (const j of open("coordinate"))
    if (isRunning(table, j) && coordinateCount() > (request.dimension ?? 1)) roles[j] = "index";
  for (const j of fieldColumns(table, open("coordinate"), coordinateCount(), request))
    roles[j] = fieldNamedBy(table[j].name) ?? "coordinate";

  if (request.isForModel && request.purpose !== "grade" && !roles.includes("class"))
    for (const j of open("label")
      .filter((j) => saysClass(table[j].name))
      .slice(0, 1))
      roles[j] = "class";

  if (request.columns) for (const j of open("coordinate")) roles[j] = "ignored";
  // A table that has nothing else, such as one column of times, is those numbers.
  if (coordinateCount() === 0 && chosen.size === 0)
    for (const j of [...open("time"), ...open("label"), ...open("weight")])
      if (!isText(table[j])) roles[j] = "coordinate";
  // Whoever lists the coordinates knows that the rest is left out, but not that a time or a weight is still in use.
  const assumed = (role: Role): number[] => (request.columns && role !== "time" && role !== "weight" ? [] : open(role));
  noteRoles(table, assumed, request, notes);
  return roles;
}

function chosenRoles(table: Table, request: Request): Map<number, Role> {
  const { columns = [], timeColumn, weightColumn, classColumn, where = {}, roles = {} } = request;
  const chosen = new Map<number, Role>();
  // A column that has only the value asked for would be a constant coordinate.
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
  isTimeItself(column) ? 2 : Number(saysTime(column.name) || isTimeWord(column.name));
const isTimeItself = ({ name, kind }: Column): boolean => kind === "time" || /^(t|time)$/i.test(name);

/** Whether many rows share each value. One value may be rare, because it may have been mistyped. */
function isShared(column: Column, mayHaveRareValues = false): boolean {
  const counts = tallyOf(column, MOST_LABELS).map(({ rows }) => rows);
  const rare = counts.filter((rows) => rows < (sum(counts) < 30 ? 2 : 3));
  const isMostlyShared = mayHaveRareValues && 10 * sum(rare) <= sum(counts);
  return counts.length <= MOST_LABELS && rare.length < counts.length && (rare.length <= 1 || isMostlyShared);
}

function isTime(column: Column, { purpose, times, dataClock, inLab, hasTimesteps }: Request): boolean {
  const { name, type } = column;
  if (hasTimesteps && purpose === "grade" && saysTimestep(name)) return true;
  if (type === "text") return times !== undefined && mayBeTime(name) && isShared(column);
  const isOnOwnClock =
    (dataClock && bareName(name) === bareName(dataClock.name)) || (type === "moments" && dataClock?.date);
  if (isTimeItself(column) || isOnOwnClock) return true;
  const isLookedFor = purpose === "course" ? mayBeTime(name) || type === "moments" : inLab && type === "moments";
  return (
    (saysTime(name) || isTimeWord(name) || isLookedFor === true) &&
    isShared(filledDown(column) ?? column, isTimeWord(name))
  );
}

function roleByName(table: Table, j: number, request: Request): Role {
  const column = table[j];
  const { name, kind, values } = column;
  if (kind && kind !== "side") return kind;
  if (saysRowNames(name) || (j === 0 && /^(index|id)$/i.test(name))) return "index";
  // An empty column that is named y or u1 is a mistake, and is reported as one.
  if (tallyOf(column, 0).length === 0) return isKnownName(name) && !isTimeItself(column) ? "coordinate" : "ignored";
  if (isTime(column, request)) return "time";
  // A few statistics often stand beside a sheet's data, and must not cost it all its other rows.
  if (
    isForImport(request) &&
    !isText(column) &&
    !isKnownName(name) &&
    10 * (values.findLastIndex(Number.isFinite) + 1) < values.length
  )
    return "ignored";
  if (isText(column))
    return tallyOf(column, FEW_VALUES).length <= FEW_VALUES || isShared(column, true) ? "label" : "ignored";
  // "sample_weight" has a label's word in it.
  if (saysLabel(name) && !saysWeight(name) && isShared(column, values.every(Number.isInteger))) return "label";
  if (saysIdentity(name) && values.every((value) => Number.isInteger(value) || Number.isNaN(value))) return "index";
  if (isWeight(table, column)) return "weight";
  return kind === "side" ? "ignored" : "coordinate";
}

/** Beside "height", a "weight" is a measurement. Beside x and y, or if it sums to 1, it is how much each point counts. */
function isWeight(table: Table, column: Column): boolean {
  const { name, values, kind } = column;
  if (!saysWeight(name) || values.some((value) => value < 0)) return false;
  if (kind === "side" || /^sample/i.test(name) || Math.abs(totalOf(values) - 1) < 1e-3) return true;
  const isMeasurement = (other: Column): boolean =>
    other !== column && Number.isNaN(partsOf(other.name).place) && !isBookkeeping(other) && !isText(other);
  return name.length > 1 && table.length > 1 && !table.some(isMeasurement);
}

const isBookkeeping = (column: Column): boolean =>
  isTimeItself(column) || [saysLabel, saysTime, saysRowNames, saysIdentity].some((says) => says(column.name));

/**
 * Whether it counts the rows: it has every whole number of some range once, or nearly always rises by 1, or has a name and
 * counts up again and again.
 */
function isRunning(table: Table, j: number): boolean {
  const { name } = table[j];
  const values = table[j].values.filter((value) => !Number.isNaN(value));
  if (values.length < SHORTEST_RUN || !values.every(Number.isInteger)) return false;
  // R calls its row names X, so an x is a coordinate only beside a y or a z, and as the only x.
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
 * In a submission, columns beyond the problem's dimension may have any of the fields' names. In other tables s1, s2, … may
 * well be measurements, so they are scores only if there is one for each of the other columns.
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
