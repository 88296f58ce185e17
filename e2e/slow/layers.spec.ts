import { exactAt, exactMoments } from "../exact.ts";
import { expect, expectNear, numberIn, test, vector } from "../lab.ts";

/** The points of each piece of an SVG path, in the plane's units. */
async function piecesOf(lab, selector) {
  const scales = await lab.scales();
  const box = await lab.stage.boundingBox();
  const paths = await lab.stage.locator(selector).evaluateAll((all) => all.map((path) => path.getAttribute("d")));
  const toPlane = (pair) =>
    pair
      .replace("h0", "")
      .split(" ")
      .map((pixel, axis) => ([box.x, box.y][axis] + Number(pixel) - scales[axis].origin) / scales[axis].scale);
  return paths.flatMap((path) => path.split("M").slice(1)).map((piece) => piece.split("L").map(toPlane));
}

async function colourAt(lab, point) {
  const { width, data } = await lab.pixels();
  const { x, y } = await lab.pixelOf(point);
  const box = await lab.stage.boundingBox();
  const at = 4 * (Math.round(y - box.y) * width + Math.round(x - box.x));
  return [...data.slice(at, at + 3)];
}

test("the control and score arrows point as the exact fields do @both", async ({ lab }) => {
  const problem = await lab.problem();
  for (const [layer, name] of [
    ["Control field", "control"],
    ["Score field", "score"],
  ]) {
    await lab.layer(layer);
    const shafts = (await piecesOf(lab, `.arrows.${name}`)).filter(
      ([from, to, barb]) => !barb && Math.hypot(to[0] - from[0], to[1] - from[1]) > 0.05,
    );
    expect(shafts.length).toBeGreaterThan(200);
    const exact = exactAt(
      problem,
      0.5,
      shafts.map(([from, to]) => [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]),
    )[name];
    const cosines = shafts.map(([from, to], i) =>
      Math.cos(Math.atan2(to[1] - from[1], to[0] - from[0]) - Math.atan2(exact[i][1], exact[i][0])),
    );
    expect(Math.min(...cosines)).toBeGreaterThan(0.999);
  }
});

test("density, map, particles and look-ups each paint what they say @both", async ({ lab }) => {
  await lab.layer("Particles", false);
  expect((await lab.cloud()).ink).toBe(0);
  await lab.layer("Density", false);
  // The cloud has left this place, and the route has not.
  expect(Math.max(...(await colourAt(lab, [0.2, 0])))).toBeLessThan(225);
  await lab.layer("Route", false);
  await lab.layer("Density");
  expect(Math.max(...(await colourAt(lab, [1.5, 0.2])))).toBeLessThan(225);
  await lab.layer("Density", false);
  expect(await colourAt(lab, [1.5, 0.2])).toEqual([255, 255, 255]);

  await lab.layer("Ending map");
  const above = await colourAt(lab, [0, 1.5]);
  const below = await colourAt(lab, [0, -1]);
  expect(above[2] - above[0]).toBeGreaterThan(20);
  expect(below[0] - below[2]).toBeGreaterThan(20);
  await lab.layer("Ending map", false);

  // Half-way there, the look-ups already stand at the target.
  await lab.layer("Look-ups");
  expectNear((await lab.cloud()).mean, [3, 0], 0.1);
});

test("trails lead to the particles, and the mean path and ellipses are exact", async ({ lab }) => {
  await lab.layer("Trails");
  const trails = await piecesOf(lab, ".trail");
  expect(trails).toHaveLength(16);
  await lab.tab("Accuracy");
  await lab.page.getByLabel("Number of particles").selectOption("256");
  await lab.layer("Density", false);
  // Particles are drawn faint beside trails.
  await lab.layer("Trails", false);
  for (const trail of trails.slice(0, 3)) {
    expectNear(trail[0], [0, 0], 0.002);
    expect(Math.min(...(await colourAt(lab, trail.at(-1))))).toBeLessThan(150);
  }

  const problem = await lab.problem();
  await lab.layer("Mean, ellipses");
  expectNear((await piecesOf(lab, ".mean-path"))[0][20], exactMoments(problem, 0.25).mean, 0.002);
  const { mean, covariance } = exactAt(problem, 0.5, []).marginal.components[1];
  const ellipse = lab.stage.locator(".marginal").nth(1);
  expectNear(Object.values(await lab.centreOf(ellipse)), Object.values(await lab.pixelOf(mean)), 1);
  expectNear(
    (await ellipse.getAttribute("rx")) / (await lab.scales())[0].scale,
    2 * Math.sqrt(covariance[0][0]),
    0.002,
  );
});

test("the uncontrolled process spreads about the start, and the scenery can be hidden", async ({ lab }) => {
  await lab.layer("Uncontrolled");
  expectNear(
    (await lab.stage.locator(".free-ellipse").getAttribute("rx")) / (await lab.scales())[0].scale,
    2 * Math.sqrt(0.5),
    0.002,
  );
  const dots = (await piecesOf(lab, ".free-dots")).flat();
  // Within 4 standard errors of the variance κ t.
  expectNear(dots.reduce((total, [x]) => total + x * x, 0) / dots.length, 0.5, 4 * 0.5 * Math.sqrt(2 / dots.length));

  for (const [layer, drawn] of [
    ["Corridor", ".tube"],
    ["Guide points", ".guide"],
    ["Target", ".outline"],
  ]) {
    await expect(lab.stage.locator(drawn).first()).toBeAttached();
    await lab.layer(layer, false);
    await expect(lab.stage.locator(drawn)).toHaveCount(0);
  }
});

test("the probe shows the exact responsibilities, score and look-up law", async ({ lab, page }) => {
  await lab.clickAt([1.8, 0.6]);
  const { responsibilities, score, lookUp } = exactAt(await lab.problem(), 0.5, [[1.8, 0.6]]);
  expectNear(
    numberIn(await page.getByRole("listitem", { name: /^Ending a/ }).innerText()),
    100 * responsibilities[0][0],
    0.4,
  );
  expectNear([await lab.row("Score"), await lab.row("Look-up")], [score, lookUp], 0.03);
  await expect(lab.stage.locator(".look-up-law")).toHaveCount(2);
  await expect(lab.stage.locator(".look-up-law").first()).toHaveCSS("fill", "rgb(10, 123, 209)");
  expectNear(
    Object.values(await lab.centreOf(lab.stage.locator(".look-up path"))),
    Object.values(await lab.pixelOf(lookUp[0])),
    1.5,
  );
});

test("figures and curves match the reference values, follow the clock, and save as CSV and SVG", async ({
  lab,
  page,
}) => {
  await lab.tab("Metrics");
  const figures = [
    await lab.row("Corridor loss"),
    await lab.row("Guide cost"),
    await lab.row("Potential cost"),
    await lab.row("Control effort"),
  ];
  expect(figures.flat()).toEqual([0.7025, 0.6409, 0.9614, 6.0914]);
  await expect(page.locator(".curve-values")).toContainText("0.10");

  const csv = async (title) =>
    String((await lab.downloadBy(() => lab.button(`Save ${title} as CSV`).click())).bytes)
      .split("\n")
      .map((line) => line.split(","));
  const valueAt = async (title, time) => Number((await csv(title)).find((row) => row[1] === time)[2]);
  expectNear(await valueAt("Commitment", "0.75"), 0.3073, 1e-3);
  expectNear(await valueAt("Corridor overlap", "0"), 1, 1e-12);
  expectNear(await valueAt("Spread", "1"), Math.sqrt(0.36), 1e-12);
  expectNear(await valueAt("Forward Riccati R", "0.5"), Math.tanh(Math.sqrt(3) / 2) / Math.sqrt(3), 1e-12);
  expectNear(await valueAt("Backward Riccati J", "0.5"), Math.tanh(Math.sqrt(3) / 2) * Math.sqrt(3), 1e-12);
  await lab.click("Save Spread as a figure");
  const svg = String((await lab.downloadBy(() => lab.button("Save SVG").click())).bytes);
  await lab.click("Close");
  expect(svg).toMatch(/<svg xmlns.*<path d="M[^>]*stroke="rgb.*>Spread</);

  await page.getByRole("img", { name: "Commitment against t" }).click({ position: { x: 38, y: 40 } });
  await expect(lab.stage.locator(".canvas-host")).toHaveAttribute("data-time", /^0(\.00\d+)?$/);
  await page.getByLabel("Curve over time").selectOption("overlap");
  await expect(page.locator(".curve-values")).toContainText(/1\.00|0\.9\d/);
});

test("the space-time view draws the paths, grows with the clock and orbits @both", async ({ lab, page }) => {
  await lab.click("Space-time");
  const view = page.getByRole("application");
  const coloured = async () => {
    const { data } = await lab.pixels(view);
    return data.filter((level, i) => i % 4 === 0 && Math.abs(level - data[i + 2]) > 70).length;
  };
  // The tubes are there at any time, and the paths within them grow.
  await lab.type("Time t", 0);
  const tubes = await coloured();
  expect(tubes).toBeGreaterThan(1000);
  await lab.type("Time t", 0.1);
  const early = (await coloured()) - tubes;
  await lab.type("Time t", 1);
  await expect.poll(async () => (await coloured()) - tubes).toBeGreaterThan(Math.max(2 * early, 1000));
  const label = view.getByText("x →");
  const before = await label.boundingBox();
  await lab.dragBy(view, 120, 0);
  await expect.poll(async () => Math.abs((await label.boundingBox()).x - before.x)).toBeGreaterThan(30);
});

for (const name of ["stiff", "sharp-target", "far-from-origin"]) {
  test(`${name} opens with its cloud where the closed form puts it @gpu`, async ({ lab }) => {
    const problem = await vector(name);
    await lab.openProblem(problem);
    if (name !== "far-from-origin") await lab.click("Use the exact sampler");
    await expect(lab.alert()).toHaveCount(0);
    await lab.type("Time t", 0.3);
    expectNear((await lab.cloud()).mean, exactMoments(problem, 0.3).mean, 0.12);
  });
}
