import { PNG } from "pngjs";
import { exactMoments } from "../exact.ts";
import { expect, expectNear, numberIn, test } from "../lab.ts";

const save = async (lab, format) => (await lab.downloadBy(() => lab.button(`Save ${format}`).click())).bytes;

/** What a program that opens the file finds in it. */
const readSvg = (page, bytes) =>
  page.evaluate((source) => {
    const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
    const all = (selector) => [...svg.querySelectorAll(selector)];
    return {
      faults: all("parsererror, script, foreignObject, [tabindex], [role=button]").length,
      size: ["width", "height"].map((name) => svg.getAttribute(name)),
      texts: all("text").map((text) => text.textContent),
      images: all("image").length,
      marks: all("path, circle, ellipse, rect").length,
    };
  }, String(bytes));

test("the stage saves at the chosen size, with the cloud where its axes say @both", async ({ lab, page }) => {
  for (const layer of ["Route", "Target", "Guide points", "Corridor", "Density"]) await lab.layer(layer, false);
  const { mean } = exactMoments(await lab.problem(), 0.5);
  await lab.command("Figure of the stage");
  await page.getByRole("checkbox", { name: "Legend" }).uncheck();
  await lab.type("Width", 127);
  await lab.type("Dots per inch", 600);
  const { width, height, data } = PNG.sync.read(await save(lab, "PNG"));
  expect([width, height]).toEqual([3000, 2362]);

  const sheet = await page.locator(".figure-preview > svg").boundingBox();
  const plot = await page.locator(".figure-preview image").boundingBox();
  const [zero, two] = await Promise.all(
    ["0", "2"].map(async (label) => {
      const boxes = await page
        .locator(".figure-preview text")
        .evaluateAll(
          (all, wanted) =>
            all.filter((text) => text.textContent === wanted).map((text) => text.getBoundingClientRect().toJSON()),
          label,
        );
      const { x, width } = boxes.find(({ y }) => y > plot.y + plot.height);
      return x + width / 2;
    }),
  );
  const dotsPerPixel = width / sheet.width;
  let total = 0;
  let count = 0;
  for (
    let y = Math.ceil((plot.y - sheet.y + 6) * dotsPerPixel);
    y < (plot.y + plot.height - sheet.y - 6) * dotsPerPixel;
    y++
  ) {
    for (
      let x = Math.ceil((plot.x - sheet.x + 6) * dotsPerPixel);
      x < (plot.x + plot.width - sheet.x - 6) * dotsPerPixel;
      x++
    )
      if (Math.min(...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)) < 190)
        [total, count] = [total + x, count + 1];
  }
  expectNear((2 * (sheet.x + total / count / dotsPerPixel - zero)) / (two - zero), mean[0], 0.06);
});

test("an SVG has the labels as text, a legend, and no mark of the selection or the probe", async ({ lab, page }) => {
  const figure = async () => {
    await lab.command("Figure of the stage");
    await lab.type("Title", "<script>a & b</script>");
    await lab.type("Vertical axis", "height (m)");
    const read = await readSvg(page, await save(lab, "SVG"));
    await lab.click("Close");
    return read;
  };
  await lab.clickAt([1, -1]);
  await lab.command("Setting Corridor");
  const editing = await figure();
  expect(editing).toMatchObject({ faults: 0, size: ["170mm", "100mm"], images: 1 });
  expect(editing.texts).toEqual(
    expect.arrayContaining(["<script>a & b</script>", "height (m)", "x", "route", "corridor"]),
  );
  await lab.preset("Free bridge");
  await lab.pickFromGallery("E1 corridor");
  await expect(page.locator(".overview")).toBeVisible();
  await lab.type("Time t", 0.5);
  expect(await figure()).toEqual(editing);
});

test("a filmstrip of A and B is a full grid, at the times that were asked for", async ({ lab, page }) => {
  await lab.click("Pin as A");
  await lab.command("Figure of the filmstrip");
  await lab.type("Times", "0.2, 7");
  await expect(lab.alert()).toContainText("Write 1 to 16 times from 0 to 1");
  await expect(lab.button("Save SVG")).toBeDisabled();
  await lab.type("Times", "0.2, 0.6, 1");
  const { texts, images } = await readSvg(page, await save(lab, "SVG"));
  expect(images).toBe(6);
  expect(texts.filter((text) => text.includes("t ="))).toEqual(
    ["A", "B"].flatMap((name) => [0.2, 0.6, 1].map((time) => `${name}, t = ${time}`)),
  );
});

test("labels outlast the dialog, and A and B take the user's names", async ({ lab, page }) => {
  await lab.click("Pin as A");
  await lab.command("Figure of the stage");
  await lab.type("Horizontal axis", "depth");
  await lab.type("Name of A", "Before");
  await lab.click("Close");
  await lab.command("Figure of the filmstrip");
  expect((await readSvg(page, await save(lab, "SVG"))).texts).toEqual(
    expect.arrayContaining(["depth", "Before, t = 1"]),
  );
  await lab.click("Close");
  await lab.tab("Metrics");
  await lab.click("Save Spread as a figure");
  const { texts } = await readSvg(page, await save(lab, "SVG"));
  expect(texts).toEqual(expect.arrayContaining(["t", "Before", "B"]));
  expect(texts).not.toContain("depth");
});

test("a chart is drawn afresh at the chosen size, in lines alone", async ({ lab, page }) => {
  await lab.tab("Metrics");
  await lab.click("Save Commitment as a figure");
  await lab.click("Slide");
  const { size, images, texts } = await readSvg(page, await save(lab, "SVG"));
  expect([size, images]).toEqual([["1920px", "1080px"], 0]);
  expect(texts).toEqual(expect.arrayContaining(["Commitment", "t"]));
  expect(texts.filter((text) => /^[\d.]+$/.test(text)).map(numberIn)).toEqual(expect.arrayContaining([0, 0.4, 1]));
  expect(PNG.sync.read(await save(lab, "PNG"))).toMatchObject({ width: 1920, height: 1080 });
});

test("long labels are wrapped inside the figure, and a control character does not break the SVG", async ({
  lab,
  page,
}) => {
  const long = "The cloud on its way through a narrow corridor, with a pull that is ten times the usual one, ".repeat(
    2,
  );
  await lab.click("Pin as A");
  await lab.command("Figure of the filmstrip");
  await lab.type("Width", 90);
  await lab.type("Title", `0.80 x9\u0001 ${long}`.slice(0, 110));
  await lab.type("Name of A", long.slice(0, 40));
  await expect(page.locator(".figure-title").first()).toHaveCSS("font-variant-ligatures", "no-contextual");
  const bytes = await save(lab, "SVG");
  expect((await readSvg(page, bytes)).faults).toBe(0);

  await page.setContent(String(bytes).replace(/^<\?xml.*/, ""));
  await page.evaluate(() => document.fonts.ready);
  await expect(page.getByText("0.80 x9")).toHaveCSS("font-variant-ligatures", "no-contextual");
  const sheet = await page.locator("svg").first().boundingBox();
  const boxes = await page
    .getByText(/cloud|corridor|pull|t = /)
    .evaluateAll((all) => all.map((text) => text.getBoundingClientRect().toJSON()));
  expect(boxes.length).toBeGreaterThan(9);
  for (const [n, box] of boxes.entries()) {
    expect([box.left >= sheet.x, box.right <= sheet.x + sheet.width]).toEqual([true, true]);
    const overlaps = (other) => other.left < box.right && box.left < other.right && Math.abs(other.top - box.top) < 9;
    expect(boxes.slice(0, n).filter(overlaps)).toEqual([]);
  }
});
