import { readFile } from "node:fs/promises";
import { interpret } from "../../src/formats/import/interpret.ts";
import { exactAt } from "../exact.ts";
import { expect, expectNear, test } from "../lab.ts";

const send = (page, type, text) =>
  page.evaluate(
    ([kind, contents]) => {
      const transfer = new DataTransfer();
      if (kind === "paste") transfer.setData("text/plain", contents);
      else transfer.items.add(new File([contents], "<b>mine.csv"));
      const options = { bubbles: true, cancelable: true };
      document.body.dispatchEvent(
        kind === "paste"
          ? new ClipboardEvent(kind, { ...options, clipboardData: transfer })
          : new DragEvent(kind, { ...options, dataTransfer: transfer }),
      );
    },
    [type, text],
  );

test("a picked .npz and a pasted mixture are previewed, and a doubtful shape is asked about", async ({ lab, page }) => {
  const original = await lab.exportText();
  await lab.open(await readFile("test/fixtures/numpy/deflated-fortran-float32.npz"), "gmm.npz");
  await expect(page.getByRole("dialog")).toContainText(/A mixture of 3 Gaussians in 2-D.*arrays were not used: extra/);
  await lab.click("Close");
  expect(await lab.exportText()).toBe(original);

  await send(page, "paste", "{weights: [1, 3], means: [[3, 1], [2, -1]], covariances: [[0.1, 0.02], [0.02, 0.2]]}");
  await lab.button("A list of variances for each (diag)").click();
  await expect(page.getByRole("dialog")).toContainText("These weights summed to 4, and were scaled to sum to 1");
  await lab.click("Import");
  const { target, protocol } = await lab.problem();
  expect(target.components[1]).toEqual({
    weight: 0.75,
    mean: [2, -1],
    covariance: [
      [0.02, 0],
      [0, 0.2],
    ],
  });
  expect(protocol).toEqual(JSON.parse(original).protocol);
});

test("a sketched cloud becomes the target", async ({ lab, page }) => {
  await lab.click("Sketch target");
  for (const y of [1.1, -0.5]) await lab.stroke([await lab.pixelOf([2, y]), await lab.pixelOf([2.2, y])]);
  await lab.button("Fit a mixture").click();
  await expect(page.getByRole("dialog")).toContainText(
    "The fit has 2 Gaussians, the number that the Bayesian information criterion (BIC) prefers",
  );
  await lab.click("Import");
  expectNear(
    (await lab.problem()).target.components.map(({ mean }) => mean).sort((a, b) => a[1] - b[1]),
    [2.04, -0.5, 2.04, 1.1],
    0.05,
  );
});

test("paths and a reference set are saved, and dropped paths are overlaid and graded", async ({ lab, page }) => {
  await lab.choose("More ways to save", "Paths or a reference set");
  await lab.type("Times", "0.5, 1");
  const save = async () => (await lab.downloadBy(() => lab.button("Download").click())).bytes;
  const csv = String(await save());
  await lab.click("Reference set");
  const [{ x, control }] = interpret(await save()).contents.slices;
  await lab.click("Close");
  expectNear([...control.slice(0, 2)], exactAt(await lab.problem(), 0.5, [[x[0], x[1]]]).control, 1e-12);
  expect(JSON.parse((await lab.downloadBy(() => lab.choose("More ways to save", "Flat JSON"))).bytes).x0).toEqual([
    0, 0,
  ]);

  await send(page, "drop", csv);
  await expect(page.getByRole("heading", { name: "<b>mine.csv" })).toBeVisible();
  await lab.click("Grade against this problem");
  await expect(page.getByText("1,024 points, within sampling noise")).toHaveCount(2);
  const dots = lab.stage.locator(".submission");
  expectNear((await lab.centreOf(dots)).x, (await lab.pixelOf([3, 0])).x, 30);
  await lab.tab("Edit");
  await lab.type("Stiffness across", 500);
  await lab.tab("Accuracy");
  await expect(page.getByText("beyond sampling noise")).toHaveCount(1);
  await lab.preset("E2");
  await expect(page.getByText("points, beyond sampling noise")).toHaveCount(0);
  await expect(dots).toHaveCount(0);
});
