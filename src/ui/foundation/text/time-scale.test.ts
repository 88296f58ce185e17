import { expect, test } from "vitest";
import { timeScaleOf } from "./time-scale.ts";

const scaleOf = (time, horizon) => timeScaleOf({ dataUnits: time && { time }, protocol: { breaks: [0, horizon] } });

test.each([
  [undefined, 1, "0.25", 0.25, "t = 0.25"],
  [{ name: "day", origin: 2 }, 8, "6", 4, "day 6"],
  [{ name: "year", origin: 2019.5 }, 3, "2020.25", 0.75, "year 2020.25"],
  [{ name: "time", origin: 1.7e9 }, 600, "1700000030", 30, "time 1700000030"],
  [{ name: "date", origin: 0, date: "2024-02-28 06:00" }, 6, "2024-03-01", 1.75, "2024-03-01"],
])("the clock %j reads and writes the user's own time", (clock, horizon, typed, time, text) => {
  const { parse, format, textOf } = scaleOf(clock, horizon);
  expect([parse(typed), format(time), textOf(time)]).toEqual([time, typed, text]);
});

test("ticks are round in the user's time", () => {
  const days = scaleOf({ name: "day", origin: 3 }, 8);
  const dates = scaleOf({ name: "d", origin: 0, date: "2024-03-02 06:00" }, 3);
  expect(days.ticks(0, 8, 4).map(days.format)).toEqual(["4", "6", "8", "10"]);
  expect(dates.ticks(0, 3, 4).map(dates.format)).toEqual(["2024-03-03", "2024-03-04", "2024-03-05"]);
});
