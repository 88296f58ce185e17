import { expect, test } from "vitest";
import { openTab } from "../../../../test/support/tab.ts";
import { PRESET_GROUPS, PRESETS } from "../../../problem/presets/index.ts";

async function openCommands() {
  const tab = await openTab();
  const { currentCommands, searchCommands } = await import("./commands.ts");
  const found = (query) => searchCommands(currentCommands(), query);
  return { tab, found, labels: (query) => found(query).map(({ label }) => label) };
}

test("a command is found by its name, its symbol or another word for it", async () => {
  const { labels } = await openCommands();
  const queries = ["noise", "κ", "BETA", "optimize", "svg film", "  undo "];
  expect(queries.map((query) => labels(query)[0])).toEqual([
    "Noise",
    "Noise",
    "Stiffness",
    "Learn a protocol",
    "Figure of the filmstrip",
    "Undo",
  ]);
  expect(labels("no such thing")).toEqual([]);
});

test("the commands follow the state: a layer's switch, A, and what a lesson allows", async () => {
  const { tab, found, labels } = await openCommands();
  found("route turn off")[0].run();
  expect([tab.view().layers.route, labels("route turn")[0]]).toEqual([false, "Route: turn on"]);
  expect(labels("unpin")).toEqual([]);
  found("pin as")[0].run();
  expect(labels("unpin")).toEqual(["Unpin A"]);
  await tab.openShared({ version: 1, setup: { problem: PRESETS.line() }, lesson: "guides" });
  expect(labels("setting drift")).toEqual([]);
});

test("every preset is a command, and stands once in the gallery", async () => {
  const { labels } = await openCommands();
  expect(labels("preset")).toEqual(expect.arrayContaining(Object.values(PRESETS).map((build) => build().name)));
  expect(Object.values(PRESET_GROUPS).flat().sort()).toEqual(Object.keys(PRESETS).sort());
});

test.each([
  ["Edit", "edit"],
  ["Learn", "learn"],
  ["Metrics", "figures"],
  ["Figures", "figures"],
  ["Accuracy", "trust"],
  ["Trust", "trust"],
])("searching for %s finds the tab that is stored as %s", async (query, name) => {
  const { tab, found } = await openCommands();
  tab.showTab(name === "edit" ? "learn" : "edit");
  found(query)[0].run();
  expect(tab.view().tab).toBe(name);
});
