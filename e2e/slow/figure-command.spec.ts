import { execFileSync } from "node:child_process";
import { expect, linkTo, test } from "../lab.ts";

/** Per element, its tag, text and attributes, with each colour as the browser names it and each number rounded. */
const elementsOf = (page, svg) =>
  page.evaluate((text) => {
    const context = document.createElement("canvas").getContext("2d");
    const plain = ({ name, value }) =>
      /^(fill|stroke)$/.test(name) && value !== "none"
        ? Object.assign(context, { fillStyle: value }).fillStyle
        : value.replaceAll(", ", " ").replace(/\d*\.\d+/g, (number) => String(Number(Number(number).toFixed(2))));
    const all = new DOMParser()
      .parseFromString(text, "image/svg+xml")
      .querySelectorAll("path, ellipse, circle, rect, text");
    return [...all].map((each) => ({
      ...Object.fromEntries([...each.attributes].map((attribute) => [attribute.name, plain(attribute)])),
      tag: each.tagName,
      text: each.textContent,
    }));
  }, svg);

for (const name of ["e1-learned", "swarm", "time-course", "guidance"]) {
  test(`bridge-lab figure draws the lines and text that the lab exports for ${name}`, async ({ fresh: lab, page }) => {
    await lab.arrive(linkTo({ setup: { problem: name, time: 0.5 } }));
    await lab.command("Figure of the stage");
    await expect(lab.button("Save SVG")).toBeEnabled({ timeout: 60_000 });
    const { bytes } = await lab.downloadBy(() => lab.button("Save SVG").click());
    const run = (input, ...words) =>
      String(execFileSync(process.execPath, ["dist/node/cli.js", ...words], { input, maxBuffer: 2 ** 26 }));
    const drawn = await elementsOf(page, run(run("", "preset", name), "figure", "-", "--times", "0.5"));
    expect(drawn.length).toBeGreaterThan(20);
    expect(drawn).toEqual(await elementsOf(page, String(bytes)));
  });
}
