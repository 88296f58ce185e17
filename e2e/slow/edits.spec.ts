import { exactMoments } from "../exact.ts";
import { expect, expectNear, numberIn, test } from "../lab.ts";

/** The picture must be of the problem that the lab now holds. */
async function expectCloudFollows(lab, time = 0.5) {
  const problem = await lab.problem();
  expectNear((await lab.cloud()).mean, exactMoments(problem, time).mean, 0.07);
  return problem;
}

test("β stays in step as entries, as an angle with two stiffnesses, and as an ellipse with handles", async ({
  lab,
}) => {
  const value = async (name) => numberIn(await lab.field(name).inputValue());
  await lab.type("Stiffness angle", 45);
  await lab.type("Stiffness across", "2,3e1");
  expect([await value("Stiffness β row 1, column 1"), await value("Stiffness β row 2, column 1")]).toEqual([13, -10]);

  const centre = await lab.centreOf(lab.handle("Guide point 5"));
  const across = lab.handle("Stiffness of interval 5 across");
  await lab.stroke([await lab.centreOf(across), { x: centre.x, y: centre.y - 22 }]);
  expect(await value("Stiffness angle")).toBe(0);
  expect(await value("Stiffness across")).toBeGreaterThan(60);
  expect((await lab.problem()).protocol.intervals[4].beta).toEqual([
    [3, 0],
    [0, await value("Stiffness across")],
  ]);
  const { width, height } = await lab.stage.locator(".stiffness.selected").boundingBox();
  expect(height).toBeLessThan(width / 2);

  await lab.type("Stiffness β row 1, column 1", 7);
  expect(await value("Stiffness along")).toBe(7);
});

test("an invalid entry keeps its text, says why, offers the nearest value, and leaves the problem alone", async ({
  lab,
}) => {
  await lab.type("Stiffness β row 1, column 2", "−5");
  await expect(lab.alert()).toContainText("negative eigenvalue (-2)");
  await expect(lab.field("Stiffness β row 1, column 2")).toHaveValue("−5");
  expect((await lab.problem()).protocol.intervals[4].beta).toEqual([
    [3, 0],
    [0, 3],
  ]);
  await lab.click("Use [4, −4; −4, 4]");
  expectNear((await lab.problem()).protocol.intervals[4].beta, [4, -4, -4, 4], 1e-12);

  await lab.type("Noise κ", "loud");
  await expect(lab.alert()).toContainText("not a number");
  await lab.click("Revert");
  await expect(lab.field("Noise κ")).toHaveValue("1");
});

test("a selection is shared by stage, timeline and inspector, and an edit applies to it or to all", async ({
  lab,
  page,
}) => {
  await lab.handle("Guide point 2").click();
  await page.getByRole("button", { name: /^Interval 3, from/ }).click({ modifiers: ["Shift"] });
  for (const k of [2, 3])
    await expect(
      page.getByRole("button", { name: new RegExp(`^(Guide point|Interval) ${k}(,|$)`), pressed: true }),
    ).toHaveCount(3);
  const before = (await lab.problem()).protocol.intervals;
  await lab.type("Noise κ", 2);
  await lab.dragBy(lab.handle("Guide point 2"), 0, 80);
  const after = (await lab.problem()).protocol.intervals;
  expect(after.map(({ kappa }) => kappa)).toEqual([1, 2, 2, 1, 1, 1, 1, 1, 1, 1]);
  const drops = after.map(({ nu }, k) => before[k].nu[1] - nu[1]);
  expectNear(drops.slice(0, 4), [0, drops[1], drops[1], 0], 1e-12);
  expect(drops[1]).toBeGreaterThan(0.3);

  const wide = await lab.cloud();
  await lab.click("Edit all");
  await lab.type("Noise κ", 0.1);
  expect((await lab.cloud()).deviation[0]).toBeLessThan(0.6 * wide.deviation[0]);
});

test("σ is edited as flows or as entries, and carries the cloud", async ({ lab }) => {
  await lab.click("Edit all");
  await lab.type("Rotation", -1);
  await lab.type("Contraction", 0.5);
  await lab.type("Shear +", 0.25);
  await lab.type("Shear ×", 0.125);
  expect((await expectCloudFollows(lab)).protocol.intervals[0].sigma).toEqual([
    [-0.25, 1.125],
    [-0.875, -0.75],
  ]);
  await lab.type("Drift σ row 1, column 2", 3.125);
  await expect(lab.field("Rotation")).toHaveValue("−2");
});

test("the start and the endings move, turn, stretch, weigh, come and go", async ({ lab }) => {
  await lab.dragTo(lab.handle("Start"), [0.3, -0.8]);
  expectNear((await expectCloudFollows(lab)).source.position, [0.3, -0.8], 0.01);

  await lab.type("Time t", 1);
  await lab.dragTo(lab.handle("Ending a"), [2.2, 0.9]);
  await lab.stroke([await lab.centreOf(lab.handle("Variance of Ending a along")), await lab.pixelOf([2.7, 1.4])]);
  await lab.type("Weight", 1);
  const { mean, covariance } = (await expectCloudFollows(lab, 1)).target.components[0];
  expectNear([mean, covariance], [2.2, 0.9, 0.086, 0.036, 0.036, 0.086], 0.01);

  await lab.click("Add ending");
  await lab.clickAt([0.8, -0.5]);
  await lab.handle("Ending a").click();
  await lab.click("Remove ending a");
  const { components } = (await expectCloudFollows(lab, 1)).target;
  expectNear(
    components.map((component) => [component.weight, component.mean]),
    [0, 3, -0.5, 1, 0.8, -0.5],
    0.01,
  );
});

test("intervals are resized, split, merged, recounted and stretched", async ({ lab, page }) => {
  await lab.tab("Metrics");
  const cost = await lab.row("Guide cost");
  await lab.tab("Edit");
  await lab.click("Split 5");
  expectNear((await lab.problem()).protocol.breaks.slice(4, 7), [0.4, 0.45, 0.5], 1e-15);
  await lab.tab("Metrics");
  expect(await lab.row("Guide cost")).toEqual(cost);
  const { width } = await page.locator(".track-intervals").boundingBox();
  await lab.dragBy(page.getByRole("button", { name: /^Break between intervals 1 and 2/ }), 0.05 * width, 0);
  expectNear((await lab.problem()).protocol.breaks[1], 0.15, 0.003);
  expect(await lab.row("Guide cost")).not.toEqual(cost);

  await lab.tab("Edit");
  await lab.click("Merge 5 and 6");
  await expect(lab.stage.getByRole("button", { name: /^Guide point/ })).toHaveCount(10);
  await lab.type("Number of intervals", 4);
  await lab.type("Horizon T", 2);
  await expect(lab.field("Time t")).toHaveValue("1");
  const problem = await expectCloudFollows(lab, 1);
  expect([problem.protocol.breaks, problem.objective.corridor.until]).toEqual([[0, 0.5, 1, 1.5, 2], 1.6]);
});

test("the corridor is reshaped, widened, redrawn and laid with guides", async ({ lab }) => {
  await lab.click("Corridor");
  await lab.tab("Metrics");
  const loss = async () => (await lab.row("Corridor loss"))[0];
  expect(await loss()).toBe(0.7025);
  await lab.dragTo(lab.handle("Corridor knot 6"), [1.35, 0.3]);
  const reshaped = await loss();
  expect(reshaped).toBeLessThan(0.69);
  await lab.click("Undo");
  await lab.dragBy(lab.handle("Corridor width across"), -30, -30);
  expect(await loss()).toBeLessThan(0.6);

  await lab.click("Draw corridor");
  await lab.stroke(
    await Promise.all(
      [
        [0, 0],
        [1.5, -0.9],
        [3, 0],
      ].map((point) => lab.pixelOf(point)),
    ),
  );
  await lab.click("Lay the guide points along it");
  const { protocol } = await expectCloudFollows(lab);
  expectNear(protocol.intervals[2].nu, [0.75, -0.45], 0.02);
  await lab.click("Remove");
  expect((await lab.problem()).objective.corridor).toBeUndefined();
});

test("each gesture is one step of undo and redo", async ({ lab, page }) => {
  const states = [await lab.exportText()];
  const gestures = [
    () => lab.dragBy(lab.handle("Guide point 3"), 40, 40),
    async () => {
      await lab.field("Noise κ").click();
      await page.keyboard.type("1.25\t");
    },
    () => lab.dragBy(page.getByRole("slider", { name: "Stiffness along slider" }), 30, 0),
    async () => {
      await lab.handle("Guide point 8").focus();
      for (let repeat = 0; repeat < 4; repeat++) await page.keyboard.down("ArrowUp");
      await page.keyboard.up("ArrowUp");
    },
    () => lab.click("Split 8"),
  ];
  for (const gesture of gestures) {
    await gesture();
    states.push(await lab.exportText());
  }
  expect(new Set(states).size).toBe(states.length);
  for (const state of states.toReversed().slice(1)) {
    await page.keyboard.press("Control+z");
    expect(await lab.exportText()).toBe(state);
  }
  await expect(lab.button("Undo")).toBeDisabled();
  await lab.click("Redo");
  expect(await lab.exportText()).toBe(states[1]);
});

test("a refused number, an abandoned slide and an undone entry leave nothing behind", async ({ lab, page }) => {
  const original = await lab.exportText();
  for (const [name, text] of [
    ["Stiffness β row 1, column 2", "25"],
    ["Number of intervals", "3000"],
    ["Horizon T", "0.5x"],
  ]) {
    await lab.field(name).click();
    await page.keyboard.type(`${text}\n`);
    await expect(lab.field(name)).toHaveValue(text);
    expect(await lab.exportText()).toBe(original);
    await lab.click("Revert");
  }

  const slider = page.getByRole("slider", { name: "Noise κ slider" });
  await slider.scrollIntoViewIfNeeded();
  const { x, y } = await lab.centreOf(slider);
  await lab.dragBy(slider, 20, 0, false);
  await expect(lab.field("Noise κ")).not.toHaveValue("1");
  await page.keyboard.press("Escape");
  await page.mouse.move(x + 40, y, { steps: 3 });
  await page.mouse.up();
  await lab.field("Noise κ").click();
  await page.keyboard.type("8\n");
  await page.keyboard.press("Control+z");
  await expect(lab.field("Noise κ")).toHaveValue("1");
  await expect(lab.button("Undo")).toBeDisabled();
});
