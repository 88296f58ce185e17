import { readFile } from "node:fs/promises";
import { deflateSync } from "node:zlib";
import { expect, test as base } from "@playwright/test";
import { PNG } from "pngjs";
import { writtenJson } from "../test/support/written.ts";

export { expect };

export const numberIn = (text) =>
  Number(/-?\d+(\.\d+)?(e-?\d+)?/.exec(text.replaceAll("−", "-").replaceAll(",", ""))[0]);

export const linkTo = (shared, query = "") =>
  `./${query}#state=${deflateSync(writtenJson({ version: 1, ...shared })).toString("base64url")}`;
export const E1 = linkTo({ setup: { problem: "e1-baseline" } });

/** Drives the lab as a user would, and reads only what a user could see or download. */
export class Lab {
  constructor(page) {
    this.page = page;
    this.stage = page.locator('[data-slot="current"]');
    this.errors = [];
    page.on("pageerror", (error) => this.errors.push(error.message));
  }

  async visit(address = "./") {
    await this.page.goto(address);
    await this.ready();
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  async ready() {
    await this.page.locator(".canvas-host[data-time]").first().waitFor();
    await this.selectSomething();
  }

  /** While nothing is selected the inspector has no fields. This selects interval 5, or the last. */
  async selectSomething() {
    await this.idle();
    if ((await this.page.locator(".overview").count()) === 0) return;
    const intervals = this.page.locator(".track-intervals button");
    await intervals.nth(Math.min((await intervals.count()) - 1, 4)).dispatchEvent("click");
    await this.idle();
  }

  /** As a newcomer sees it, with nothing selected. */
  async arrive(address = "./") {
    await this.page.goto(address);
    await this.page.locator(".canvas-host[data-time]").first().waitFor();
    await this.idle();
  }

  /** Runs the first command that the search finds. */
  async command(words) {
    await this.page.keyboard.press("Control+k");
    await this.page.getByRole("combobox", { name: "Search commands" }).fill(words);
    await this.page.keyboard.press("Enter");
    await this.idle();
  }

  /** Until every picture and figure is up to date. */
  async idle() {
    await this.page.evaluate(async () => {
      do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      while (document.querySelector('[aria-busy="true"]'));
    });
  }

  button = (name) => this.page.getByRole("button", { name, exact: true });
  field = (name) => this.page.getByRole("textbox", { name, exact: true });
  handle = (name) => this.stage.getByRole("button", { name: new RegExp(`^${name}[,:]`) });
  alert = () => this.page.getByRole("alert");

  async click(name) {
    await this.button(name).click();
    await this.idle();
  }

  async tab(name) {
    await this.page.getByRole("tab", { name }).click();
    await this.idle();
  }

  async type(name, value) {
    await this.field(name).fill(String(value));
    await this.field(name).blur();
    await this.idle();
  }

  async choose(menu, item) {
    await this.button(menu).click();
    await this.page
      .getByRole("menuitem", { name: new RegExp(`^${item}`) })
      .first()
      .click();
  }

  /** Unlike `preset`, it waits for nothing. */
  async pickFromGallery(name) {
    await this.button("Presets").click();
    await this.page
      .getByRole("dialog")
      .getByRole("button", { name: new RegExp(`^${name}`) })
      .first()
      .click();
  }

  async preset(name) {
    await this.pickFromGallery(name);
    await this.selectSomething();
  }

  async layer(name, shown = true) {
    await this.page.getByRole("checkbox", { name, exact: true }).setChecked(shown);
    await this.idle();
  }

  async centreOf(locator) {
    const reach = locator.locator(".reach");
    const { x, y, width, height } = await ((await reach.count()) > 0 ? reach : locator).boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** Where a point of the plane is on the screen, going by the axes' labels. */
  async pixelOf(point, stage = this.stage) {
    const [x, y] = (await this.scales(stage)).map(({ origin, scale }, axis) => origin + scale * point[axis]);
    return { x, y };
  }

  async scales(stage = this.stage) {
    const box = await stage.boundingBox();
    const ticks = await stage.locator(".axes > text").evaluateAll((all) =>
      all.map((text) => ({
        text: text.textContent,
        x: text.x.baseVal[0].value,
        y: text.y.baseVal[0].value - 4,
        axis: text.hasAttribute("text-anchor") ? "x" : "y",
      })),
    );
    return ["x", "y"].map((axis) => {
      const [first, second] = ticks.filter((tick) => tick.axis === axis);
      const scale = (second[axis] - first[axis]) / (numberIn(second.text) - numberIn(first.text));
      return { scale, origin: box[axis] + first[axis] - scale * numberIn(first.text) };
    });
  }

  async stroke(pixels, release = true) {
    await this.page.mouse.move(pixels[0].x, pixels[0].y);
    await this.page.mouse.down();
    for (const { x, y } of pixels.slice(1)) await this.page.mouse.move(x, y, { steps: 3 });
    if (release) await this.page.mouse.up();
    await this.idle();
  }

  async dragBy(locator, dx, dy, release = true) {
    const from = await this.centreOf(locator);
    await this.stroke([from, { x: from.x + dx, y: from.y + dy }], release);
  }

  async dragTo(locator, point) {
    await this.stroke([await this.centreOf(locator), await this.pixelOf(point)]);
  }

  async clickAt(point) {
    const { x, y } = await this.pixelOf(point);
    await this.page.mouse.click(x, y);
    await this.idle();
  }

  async downloadBy(action, timeout = 60_000) {
    const [download] = await Promise.all([this.page.waitForEvent("download", { timeout }), action()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  exportText = async () => String((await this.downloadBy(() => this.button("Export").click())).bytes);
  problem = async () => JSON.parse(await this.exportText());

  async open(contents, name = "problem.json") {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button("Open").click()]);
    const buffer = Buffer.from(
      typeof contents === "string" || Buffer.isBuffer(contents) ? contents : writtenJson(contents),
    );
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer });
  }

  async openProblem(problem) {
    await this.open(problem);
    await expect(this.field("Problem name")).toHaveValue(problem.name);
    await this.selectSomething();
  }

  /** A row of the Problems dialog, which must be open. */
  saved = (name) => this.page.locator(".problem-row").filter({ has: this.page.getByTitle(name, { exact: true }) });

  async savedNames() {
    await this.click("Problems");
    await this.button("Export all").waitFor();
    await this.idle();
    const names = await this.page.locator(".problem-row strong").allTextContents();
    await this.click("Close");
    return names;
  }

  async openSaved(name) {
    await this.click("Problems");
    await this.saved(name).getByRole("button").first().click();
    await expect(this.page.getByRole("dialog")).toHaveCount(0);
    await this.selectSomething();
  }

  /** The canvas alone, without the line work above it. */
  async pixels(host = this.stage.locator(".canvas-host")) {
    await this.idle();
    return PNG.sync.read(
      await host.screenshot({ style: ".overlay, .stage-message, .zoom-buttons, .probe-tip { visibility: hidden }" }),
    );
  }

  /** The mean and deviation, in the plane's units, of the ink that particles leave on a light stage. */
  async cloud(stage = this.stage) {
    // Clicked by script, which leaves the pointer and the focus where they are.
    const washes = await this.page
      .locator(".sidebar label")
      .filter({ hasText: /^(Route|Density)$/ })
      .locator(":checked")
      .elementHandles();
    const toggle = () => Promise.all(washes.map((box) => box.evaluate((input) => input.click())));
    await toggle();
    const measured = await this.ink(stage);
    await toggle();
    await this.idle();
    return measured;
  }

  async ink(stage) {
    const { width, data } = await this.pixels(stage.locator(".canvas-host"));
    const box = await stage.boundingBox();
    const scales = await this.scales(stage);
    const inked = [];
    for (let i = 0; i < data.length; i += 4) {
      if (data[i] + data[i + 1] + data[i + 2] < 600)
        inked.push([((i / 4) % width) + 0.5, Math.floor(i / 4 / width) + 0.5]);
    }
    const average = (of) => inked.reduce((total, pixel) => total + of(pixel), 0) / inked.length;
    const coordinate = (pixel, axis) =>
      ([box.x, box.y][axis] + (pixel[axis] * box.width) / width - scales[axis].origin) / scales[axis].scale;
    const mean = [0, 1].map((axis) => average((pixel) => coordinate(pixel, axis)));
    return {
      ink: inked.length,
      mean,
      deviation: [0, 1].map((axis) => Math.sqrt(average((pixel) => (coordinate(pixel, axis) - mean[axis]) ** 2))),
    };
  }

  /** The numbers in the row of a table that begins with this name. */
  async row(name) {
    await this.idle();
    const cells = this.page.getByRole("row", { name: new RegExp(`^${name}`) }).getByRole("cell");
    await cells.first().waitFor();
    return (await cells.allInnerTexts()).filter((text) => /\d/.test(text)).map(numberIn);
  }
}

export const vector = async (name) => JSON.parse(await readFile(`test/vectors/${name}.problem.json`, "utf8"));

export function expectNear(actual, expected, tolerance) {
  const [got, wanted] = [actual, expected].map((value) => [value].flat(Infinity));
  expect(got).toHaveLength(wanted.length);
  expect(
    Math.max(...wanted.map((value, i) => Math.abs(got[i] - value))),
    `${got} should be near ${wanted}`,
  ).toBeLessThanOrEqual(tolerance);
}

/** For `test.use`: a browser that has never seen the lab, and so keeps no panel open. */
export const NEWCOMER = { storageState: { cookies: [], origins: [] } };

/** `fresh` has not been visited yet; `lab` shows E1, paused half-way. Any uncaught exception fails the test. */
export const test = base.extend({
  fresh: async ({ page }, use) => {
    const lab = new Lab(page);
    await use(lab);
    expect(lab.errors).toEqual([]);
  },
  lab: async ({ fresh }, use, { project }) => {
    await fresh.visit(E1);
    await expect(fresh.page.getByRole("status")).toContainText(
      project.name === "cpu" ? "Running on CPU" : "Running on WebGPU",
    );
    await use(fresh);
  },
});

/** The presets of couplings and flows, as the gallery names them. */
export const FLOW_PRESETS = [
  "Crossing streams",
  "Two moons",
  "From word to word",
  "Split and reunion",
  "A time course",
  "Flow matching",
  "Diffusion model",
];
