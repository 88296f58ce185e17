import { uniformPair } from "../../src/math/sampling/noise.ts";
import { expect, Lab, test, vector } from "../lab.ts";

const pick = (list, share) => list[Math.floor(share * list.length)];
const nameOn = (lab) => lab.field("Problem name").inputValue();
const markIn = (name) => Number(name.split(" ")[1]);

/**
 * Each edit gives a document a new name and a noise that goes with it. `expected` holds the names that must be in the
 * list: a name leaves it only when it is deleted, or when its document is edited on and no other tab has edited and
 * still shows it. `editors` holds the tabs that have edited the document that they show.
 */
const ACTIONS = {
  async edit({ lab, other, expected, editors, mark }) {
    const before = await nameOn(lab);
    await lab.page.getByRole("button", { name: /^Interval 1,/ }).click();
    await lab.field("Noise κ").fill(String(mark));
    // The last field is not left, so whatever comes next finds the edit still under way.
    await lab.field("Problem name").fill(`Document ${mark}`);
    if (!(editors.has(other) && (await nameOn(other)) === before)) expected.delete(before);
    expected.add(`Document ${mark}`);
    editors.add(lab);
  },
  async preset({ lab, editors, which }) {
    await lab.preset(pick(["Swirl", "Bottleneck", "On a line"], which));
    editors.delete(lab);
  },
  async file({ lab, editors, which }) {
    await lab.openProblem(await vector(pick(["drift-3d", "wide-target"], which)));
    editors.delete(lab);
  },
  /** Mostly the document that the other tab shows, so that they collide. */
  async open({ lab, other, expected, editors, which }) {
    const theirs = await nameOn(other);
    const name = expected.has(theirs) && which < 0.7 ? theirs : pick([...expected], which);
    if (!name || name === (await nameOn(lab))) return;
    await lab.openSaved(name);
    editors.delete(lab);
    await expect(lab.field("Problem name")).toHaveValue(name);
    await lab.page.getByRole("button", { name: /^Interval 1,/ }).click();
    await expect(lab.field("Noise κ")).toHaveValue(String(markIn(name)));
  },
  async delete({ lab, other, expected, editors, which }) {
    const name = pick([...expected], which);
    if (!name) return;
    for (const tab of [lab, other]) if ((await nameOn(tab)) === name) editors.delete(tab);
    await lab.click("Problems");
    await lab.saved(name).getByRole("button", { name: "Delete" }).click();
    await expect(lab.saved(name)).toHaveCount(0);
    if (Math.floor(1000 * which) % 2 === 0) await lab.page.getByRole("dialog").getByText("Undo").click();
    else expected.delete(name);
    await lab.click("Close");
  },
  async reload({ lab, editors }) {
    const name = await nameOn(lab);
    await lab.reload();
    // A tab that has only looked at a listed document may go on to the other tab's version of it.
    if (editors.has(lab) || !name.startsWith("Document")) await expect(lab.field("Problem name")).toHaveValue(name);
  },
};
const ROUND = [
  "edit",
  "edit",
  "edit",
  "edit",
  "preset",
  "file",
  "open",
  "open",
  "delete",
  "reload",
  "reload",
  "reload",
];

test("a seeded monkey that opens, edits, deletes and reloads in two tabs loses no edited document", async ({
  lab,
  context,
}, { config }) => {
  test.slow();
  const rounds = Math.ceil((config.metadata.monkeyActions ?? 60) / 20);
  const second = new Lab(await context.newPage());
  await second.visit();
  const expected = new Set();
  const editors = new Set();
  let mark = 0;
  for (let round = 0; round < rounds; round++) {
    const order = ROUND.map((kind, i) => [kind, ...uniformPair(7, round, i)]).sort((a, b) => a[1] - b[1]);
    for (const [kind, , draw] of order) {
      const [active, other] = draw < 0.5 ? [lab, second] : [second, lab];
      await test.step(`${kind} in tab ${draw < 0.5 ? 1 : 2}`, () =>
        ACTIONS[kind]({ lab: active, other, expected, editors, mark: ++mark, which: (2 * draw) % 1 }));
    }
    // Exactly these: none has gone, and none has come twice or come back.
    for (const tab of [lab, second])
      await expect.poll(async () => (await tab.savedNames()).toSorted()).toEqual([...expected].toSorted());
  }
  expect(expected.size).toBeGreaterThan(1);
  expect(second.errors).toEqual([]);
});
