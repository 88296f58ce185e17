import { readFile } from "node:fs/promises";
import { unzipSync } from "fflate";
import { formatCsv } from "../../src/formats/text/csv.ts";
import { range } from "../../src/math/linalg/vector.ts";
import { normalVector } from "../../src/math/sampling/noise.ts";
import { timeCourseSnapshots } from "../../src/problem/presets/time-course.ts";
import { npzOf } from "../../test/support/npz.ts";
import { accessibilityFindings } from "../axe.ts";
import { expect, expectNear, test } from "../lab.ts";

const fixture = (path) => readFile(`test/fixtures/${path}`);

const MESSY = formatCsv([
  ["Plate 3"],
  ["No.", "visit", "<i>length", "width", "kind", "dose"],
  ...timeCourseSnapshots()
    .flatMap(({ time, points }) => points.map((point) => [time + 1, ...point]))
    .map(([visit, x, y], n) => [n + 1, visit, n === 9 ? "NA" : x, y, "ab"[n % 2], 5]),
]);

test("a messy table becomes a time course, with a day predicted, and goes on to Python", async ({ lab, page }) => {
  await lab.open(MESSY, "plate 3.csv");
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("799 points in 4-D");
  await expect(dialog.getByLabel("Role of No.")).toHaveValue("index");
  await dialog.getByLabel("Role of dose").selectOption("ignored");
  await dialog.getByLabel("Role of visit").selectOption("time");
  await expect(dialog.getByRole("img", { name: "Scatter plot of width against <i>length" })).toBeVisible();
  await expect(lab.button("Time course")).toHaveAttribute("aria-pressed", "true");
  await dialog.getByLabel("Held-out time").selectOption({ label: "3" });
  await expect(dialog.getByRole("row", { name: /prediction/ })).toContainText(/0\.0\d/);
  expect(await accessibilityFindings(lab)).toEqual([]);
  await lab.click("Import");

  expect(await lab.problem()).toMatchObject({ name: "plate 3", coupling: "matched", waypoints: [{ time: 4 }] });
  await expect(lab.stage.locator(".axis-names")).toHaveText("<i>lengthwidth");
  await expect(lab.stage.locator(".snapshot")).toHaveCount(4);
  await lab.type("Time t", 3);
  expectNear((await lab.centreOf(lab.stage.locator(".snapshot.present"))).x, (await lab.pixelOf([2, 0])).x, 25);

  await lab.choose("More ways to save", "For Python");
  await lab.type("Time steps in the table", 10_000_000);
  await lab.button("Download").click();
  await expect(dialog.getByRole("alert")).toContainText(/at most \d+ steps/);
  await lab.type("Time steps in the table", 10);
  expect(await accessibilityFindings(lab)).toEqual([]);
  const files = unzipSync((await lab.downloadBy(() => lab.button("Download").click())).bytes);
  expect(Buffer.from(files["bridge_model.py"])).toEqual(await readFile("python/bridge_lab/bridge_model.py"));
  expect(new Float64Array(unzipSync(files["bridge.npz"])["times.npy"].slice(-8).buffer)[0]).toBe(7);

  await lab.click("Close");
  await lab.preset("Swirl");
  await expect(lab.stage.locator(".snapshot")).toHaveCount(0);
  await lab.preset("A time course");
  await expect(lab.stage.locator(".snapshot")).toHaveCount(4);
});

test("the lab asks what sigma is, which array holds the points, and which sheet", async ({ lab, page }) => {
  const dialog = page.getByRole("dialog");
  await lab.open(await fixture("own-data/mu-sigma-1d.json"));
  await lab.click("Standard deviations");
  await lab.click("Import");
  expectNear(
    (await lab.problem()).target.components.map(({ covariance }) => covariance),
    [0.01, 0.09],
    1e-15,
  );

  await lab.open(await fixture("own-data/embedding-and-times.npz"), "embedding.npz");
  await dialog.getByLabel("Points", { exact: true }).selectOption({ label: "pcs (40, 2)" });
  await dialog.getByLabel("Only rows with", { exact: true }).selectOption({ label: "sample_labels = 1" });
  await expect(dialog).toContainText("20 points in 2-D");
  await lab.click("Close");

  await lab.open(await fixture("own-data/one-point-per-column.txt"), "wide.txt");
  await expect(dialog.getByRole("alert")).toContainText("looks transposed");
  await dialog.getByLabel("Transpose").check();
  await expect(dialog).toContainText("The fit has 2 Gaussians");
  await lab.click("Close");

  await lab.open(await fixture("saved-by/points-pandas.xlsx"), "book.xlsx");
  await dialog.getByLabel("Sheet", { exact: true }).selectOption({ label: "Scaled" });
  await expect(dialog.getByRole("cell", { name: "-22.5" })).toBeVisible();
  await lab.click("Start");
  await lab.click("Import");
  expect((await lab.problem()).source.points[0]).toEqual([5, -10]);
});

test("a submission gets a hint, and none that is partly understood gets a verdict", async ({ lab, page }) => {
  await lab.open(await fixture("own-data/two.json"));
  await page.getByLabel("Keep the rest").uncheck();
  await lab.click("Import");
  await lab.open(await fixture("own-data/score-negated.npz"), "mine.npz");
  await lab.click("Grade against this problem");
  await expect(page.getByText("This score is the exact score negated.")).toHaveCount(2);

  const x = range(9).map((n) => normalVector(0, n, 0, 2));
  await lab.open(npzOf({ t: 1, x, guess: x }), "mine.npz");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("guess is shaped like x");
  await expect(lab.button("Grade against this problem")).toHaveCount(0);
});

test("a long fit shows its progress and can be cancelled", async ({ lab, page }) => {
  const original = await lab.exportText();
  const x = range(20_000).map((n) => normalVector(0, n, 0, 40).map((value) => value ** 3));
  await page
    .locator("#file-picker")
    .setInputFiles({ name: "large.npz", mimeType: "application/zip", buffer: npzOf({ x }) });
  await expect(page.getByRole("progressbar", { name: "Fitting" })).toBeVisible({ timeout: 60_000 });
  const workers = page.workers().length;
  await lab.button("Cancel the fit").click();
  await expect(lab.button("Fit again")).toBeVisible();
  await expect(lab.button("Import")).toBeDisabled();
  await expect.poll(() => page.workers().length).toBeLessThan(workers);
  await lab.click("Close");
  expect(await lab.exportText()).toBe(original);
});
