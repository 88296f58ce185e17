import { exactMoments } from "./exact.ts";
import { expect, expectNear, numberIn } from "./lab.ts";

/**
 * Takes the steps of docs/tutorial.md that are in the lab, and checks what it says of each. Its test and its pictures
 * both come from here: `picture(name)` is called where the page has one. Motion must be allowed.
 */
export async function followTutorial(lab, picture = async () => {}) {
  await lab.arrive();
  await lab.click("Pause");
  await lab.type("Time t", 0.34);
  await bendTheRoute(lab, picture);
  await changeTheLanding(lab);
  await askOnePoint(lab, picture);
  const effort = await learnADetour(lab, picture);

  await lab.tab("Accuracy");
  await expect(lab.page.getByText("All within sampling noise")).toBeVisible();
  await lab.type("Problem name", "Detour");
  const file = await lab.downloadBy(() => lab.button("Export").click());
  expect(await lab.savedNames()).toEqual(["Detour"]);
  return { file, effort };
}

async function bendTheRoute(lab, picture) {
  const { protocol } = await lab.problem();
  const cloud = async () => exactMoments(await lab.problem(), 0.34);
  const first = await cloud();
  await lab.stroke([await lab.centreOf(lab.handle("Guide point 3")), await lab.pixelOf([2.4, 1])], false);
  await expect(lab.stage.locator(".ghost-line").first()).toBeVisible();
  await picture("tutorial-drag");
  await lab.page.mouse.up();
  const bent = await cloud();

  await expect(lab.field("Stiffness")).toHaveValue("600");
  await lab.type("Stiffness", 30);
  const slack = await cloud();
  expect(slack.deviation[1]).toBeGreaterThan(1.2 * bent.deviation[1]);
  expect(slack.mean[1] - first.mean[1]).toBeLessThan((bent.mean[1] - first.mean[1]) / 4);
  await lab.click("Undo");
  await lab.click("Undo");
  expect((await lab.problem()).protocol).toEqual(protocol);
}

async function changeTheLanding(lab) {
  await lab.dragTo(lab.handle("Ending a"), [5.35, 0.75]);
  await lab.type("Weight", 0.7);
  await lab.click("To the end");
  const percentages = async () => (await lab.stage.locator(".tally").allTextContents()).map(numberIn);
  await expect.poll(async () => (await percentages()).reduce((a, b) => a + b)).toBe(100);
  expectNear(await percentages(), [70, 30], 400 * Math.sqrt((0.7 * 0.3) / 4096));
}

async function askOnePoint(lab, picture) {
  await lab.type("Time t", 0.84);
  await lab.clickAt([4.5, 0.07]);
  const responsibilities = lab.page.getByRole("list", { name: "Responsibilities" });
  await expect(responsibilities.getByRole("listitem")).toHaveCount(2);
  for (const name of ["Control", "Score", "Look-up"]) expect(await lab.row(name)).toHaveLength(2);
  await picture("tutorial-probe");
  await lab.page.keyboard.press("Escape");
  await expect(responsibilities).toHaveCount(0);
}

/** Gives the learned protocol's control effort, as the lab shows it. */
async function learnADetour(lab, picture) {
  await lab.choose("Add", "Add obstacle");
  await lab.clickAt([2.95, -0.65]);
  await lab.tab("Learn");
  await lab.page.getByRole("combobox", { name: "What is free" }).selectOption({ label: "Guides alone" });
  await lab.button("Learn").click();
  await expect(lab.page.locator(".learning-status")).toContainText("Learned in", { timeout: 90_000 });
  await picture("tutorial-learn");

  await lab.tab("Metrics");
  const [hitting, missing] = await lab.row("Obstacle loss");
  expect(missing).toBeLessThan(hitting / 10);
  const [before, after] = await lab.row("Control effort");
  expect(after).toBeGreaterThan(before);
  await lab.click("Unpin A");
  return after;
}
