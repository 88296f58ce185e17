import { exactAt, exactMoments } from "../exact.ts";
import { expect, expectNear, test } from "../lab.ts";

test("drag a guide point, edit β, watch the cloud and the probe, export and reopen @both", async ({ lab, page }) => {
  const point = [1.2, -0.4];
  await lab.clickAt(point);
  const look = async () => ({
    cloud: await lab.cloud(),
    control: await lab.row("Control u"),
    shares: await page.getByRole("list", { name: "Responsibilities" }).innerText(),
  });
  const before = await look();

  await lab.dragTo(lab.handle("Guide point 5"), [1.35, -1]);
  const dragged = await look();
  expect(dragged.cloud.mean[1]).toBeLessThan(before.cloud.mean[1] - 0.05);
  expect(dragged.control).not.toEqual(before.control);

  await lab.type("Stiffness β row 2, column 2", 80);
  const stiffened = await look();
  expect(stiffened.cloud.mean[1]).toBeLessThan(dragged.cloud.mean[1] - 0.3);
  expect(stiffened.shares).not.toEqual(dragged.shares);

  const text = await lab.exportText();
  const problem = JSON.parse(text);
  expectNear(problem.protocol.intervals[4].nu, [1.35, -1], 0.01);
  expect(problem.protocol.intervals[4].beta).toEqual([
    [3, 0],
    [0, 80],
  ]);
  expectNear(stiffened.cloud.mean, exactMoments(problem, 0.5).mean, 0.05);
  expectNear(stiffened.control, exactAt(problem, 0.5, [point]).control[0], 0.05);

  await lab.preset("Free bridge");
  expect(await lab.exportText()).not.toBe(text);
  await lab.open(text);
  await expect(lab.field("Problem name")).toHaveValue("E1 corridor");
  expect(await lab.exportText()).toBe(text);
  expectNear((await lab.cloud()).mean, stiffened.cloud.mean, 0.03);
});

test.describe("with motion allowed", () => {
  test.use({ reducedMotion: "no-preference" });

  test("the first load plays, says what to drag, and can be paused, reversed and scrubbed", async ({
    fresh: lab,
    page,
  }) => {
    await page.goto("./");
    await expect(page.getByText("Drag a numbered guide point to bend the route")).toBeVisible();
    const time = async () => Number(await lab.stage.locator(".canvas-host").getAttribute("data-time"));
    await expect.poll(time).toBeGreaterThan(0.05);
    await lab.click("Pause");
    await lab.type("Time t", 0.95);
    await lab.button("Run backwards").click();
    await expect.poll(time).toBeLessThan(0.9);
    await lab.click("Pause");

    const { x, y, width } = await page.getByRole("slider", { name: "Time", exact: true }).boundingBox();
    await lab.stroke([0.9, 0.25].map((share) => ({ x: x + 8 + share * (width - 16), y: y + 20 })));
    expectNear(await time(), 0.25, 0.005);
    expectNear((await lab.cloud()).mean, exactMoments(await lab.problem(), 0.25).mean, 0.05);
  });
});

test("the stage pans, zooms about the pointer with equal scales, and fits", async ({ lab, page }) => {
  const home = await lab.scales();
  const origin = await lab.pixelOf([3, 1.3]);
  await lab.stroke([origin, { x: origin.x - 100, y: origin.y + 50 }]);
  expectNear(Object.values(await lab.pixelOf([3, 1.3])), [origin.x - 100, origin.y + 50], 0.5);
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await lab.scales())[0].scale).toBeGreaterThan(1.2 * home[0].scale);
  expectNear(Object.values(await lab.pixelOf([3, 1.3])), [origin.x - 100, origin.y + 50], 1.5);
  const [across, down] = await lab.scales();
  expectNear(across.scale, -down.scale, 0.01);
  await lab.click("Fit");
  expect(await lab.scales()).toEqual(home);
});

test("a bad file is refused and changes nothing, and a repaired one says what was repaired", async ({ lab, page }) => {
  const text = await lab.exportText();
  await lab.open(text.replace("[3, 0]", "[-3, 0]"));
  await expect(lab.alert()).toContainText(
    /protocol\.intervals\[0\]\.beta has a negative eigenvalue.*Increase the diagonal entries/,
  );
  expect(await lab.exportText()).toBe(text);

  await lab.open(text.replace('"kappa"', '"kapa"').replace("E1 corridor", "<img src=x onerror=alert(1)>"));
  await expect(page.getByText("protocol.intervals[0].kapa")).toBeVisible();
  expect((await lab.downloadBy(() => lab.button("Export").click())).name).toBe("img-src-x-onerror-alert-1.json");
});
