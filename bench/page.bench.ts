import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { E1, FLOW_PRESETS, linkTo, test } from "../e2e/lab.ts";

const SECONDS = 6;

/** Pictures drawn per second, their median number of particles, and the longest task on the main thread. */
const watch = (page) =>
  page.evaluate(async (seconds) => {
    const counts = [];
    let longest = 0;
    new MutationObserver((changes) => {
      const shown = parseInt(document.querySelector(".status-line .settings").textContent.replace(",", ""));
      counts.push(...changes.map(() => shown));
    }).observe(document.querySelector('[data-slot="current"] .canvas-host'), { attributeFilter: ["data-time"] });
    new PerformanceObserver((list) =>
      list.getEntries().forEach(({ duration }) => (longest = Math.max(longest, duration))),
    ).observe({ type: "longtask" });
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    const particles = counts.sort((a, b) => a - b)[counts.length >> 1];
    return `${(counts.length / seconds).toFixed(1)} frames/s, ${particles} particles, ${longest ? `longest task ${longest} ms` : "no task over 50 ms"}`;
  }, SECONDS);

/** Watches while a control is dragged round and round, and then undoes that. */
async function circle(lab, control, [across, up]) {
  const { page } = lab;
  const { x, y } = await lab.centreOf(control);
  await lab.stroke([{ x, y }], false);
  let result;
  void watch(page).then((text) => (result = text));
  for (let n = 0; !result; n++) await page.mouse.move(x + across * Math.sin(n / 9), y + up * (1 - Math.cos(n / 9)));
  await page.mouse.up();
  await page.keyboard.press("Control+z");
  return result;
}

test("frame rates @both", async ({ fresh: lab, page }, { project }) => {
  await lab.arrive();
  const report = (name, text) => console.log(`${project.name}, ${name}: ${text}`);
  await lab.click("To the start");
  await lab.button("Play").click();
  report("playing", await watch(page));
  await lab.click("Pause");
  await lab.type("Time t", 0.5);

  const drag = async (name, control, reach) => report(`dragging ${name} at t = 0.5`, await circle(lab, control, reach));
  await drag("a guide point", lab.handle("Guide point 3"), [60, 60]);
  await drag("its stiffness", lab.stage.locator(".handle.shape").first(), [8, 8]);
  await drag("the noise slider", page.getByRole("slider", { name: /^Noise/ }), [15, 0]);
  await drag("an ending", lab.handle("Ending a"), [40, 40]);

  await lab.visit(E1);
  await lab.tab("Learn");
  const learning = watch(page);
  await lab.button("Learn").click();
  report("learning", (await learning).replace(/.*particles, /, ""));
});

test("dragging the presets of couplings and flows", async ({ fresh: lab }) => {
  await lab.arrive();
  for (const name of FLOW_PRESETS) {
    await lab.preset(name);
    await lab.type("Time t", 0.5);
    console.log(`${name}, an ending at t = 0.5: ${await circle(lab, lab.handle("Ending a"), [30, 30])}`);
  }
});

test("sliding the guidance weight @both", async ({ fresh: lab, page }, { project }) => {
  for (const time of [0.5, 1]) {
    await lab.arrive(linkTo({ setup: { problem: "guidance", time } }));
    await page.getByText("Computing…").waitFor({ state: "hidden" });
    const rate = await circle(lab, page.getByRole("slider", { name: /^Guidance weight/ }), [40, 0]);
    console.log(`${project.name}, the guidance weight at t = ${time}, with 50 steps: ${rate}`);
  }
});

test("the swarm", async ({ fresh: lab, page }) => {
  await lab.arrive(linkTo({ setup: { problem: "swarm", time: 0.5 } }));
  for (const name of ["Guide point 2", "Ending a", "Velocity of ending a"])
    console.log(`The swarm, dragging ${name} at t = 0.5: ${await circle(lab, lab.handle(name), [30, 30])}`);
  await lab.dragTo(lab.handle("Obstacle 1"), [0, 1.8]);
  await lab.tab("Learn");
  const start = performance.now();
  await lab.button("Learn").click();
  await page.locator(".learning-status").getByText("Learned in").waitFor();
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(
    `The swarm, learning with the obstacle on its route: ${seconds} s. ${await page.locator(".learning-status").innerText()}`,
  );
});

/** From the next move of the pointer, the times at which the drawn route has gone a tenth and four fifths of its way. */
const timeToFollow = (page) =>
  page.evaluate(async () => {
    const shape = () => {
      const line = document.querySelector('[data-slot="current"] .annotations .route-line');
      return Array.from({ length: 20 }, (_, n) => line.getPointAtLength((line.getTotalLength() * n) / 20).y);
    };
    const first = shape();
    await new Promise((resolve) => addEventListener("pointermove", resolve, { once: true, capture: true }));
    const start = performance.now();
    const seen = [];
    while (performance.now() - start < 4000) {
      await new Promise(requestAnimationFrame);
      seen.push({ time: performance.now() - start, heights: shape() });
    }
    const left = (heights) => Math.hypot(...heights.map((y, n) => y - seen.at(-1).heights[n]));
    return [0.9, 0.2].map((share) => Math.round(seen.find(({ heights }) => left(heights) < share * left(first)).time));
  });

test("keep learning @both", async ({ fresh: lab, page }, { project }) => {
  await lab.arrive();
  await lab.preset("Obstacle course");
  await lab.tab("Learn");
  await lab.layer("Keep learning");
  const home = await lab.centreOf(lab.handle("Obstacle 1"));
  await lab.stroke([home], false);
  const times = [];
  for (const rise of [50, 0, -50, 0, 50]) {
    const following = timeToFollow(page);
    await page.waitForTimeout(100);
    await page.mouse.move(home.x, home.y - rise);
    times.push(await following);
  }
  await page.mouse.up();
  const sorted = (which) =>
    times
      .map((pair) => pair[which])
      .sort((a, b) => a - b)
      .join(", ");
  console.log(
    `${project.name}, the route follows an obstacle: begins in ${sorted(0)} ms, four fifths in ${sorted(1)} ms`,
  );
});

test("first load @both", async ({ fresh: lab, page, context }) => {
  const requests = [];
  context.on("request", (request) => request.url().endsWith(".js") && requests.push(request));
  await page.addInitScript(() =>
    new MutationObserver(() => (window.firstPicture ??= Date.now())).observe(document, {
      subtree: true,
      attributeFilter: ["data-time"],
    }),
  );
  await lab.arrive();
  const firstPicture = await page.evaluate(() => window.firstPicture);
  const early = requests.filter((request) => request.timing().startTime < firstPicture);
  const scripts = new Set(early.map((request) => new URL(request.url()).pathname));
  const bytes = [...scripts].reduce((total, path) => total + gzipSync(readFileSync(`dist/lab${path}`)).length, 0);
  console.log(`Gzipped script before the first picture, workers included: ${(bytes / 1000).toFixed(0)} kB`);
});

test("the list of problems", async ({ lab, page }) => {
  const problem = await lab.problem();
  const problems = Array.from({ length: 200 }, (_, n) => ({ problem: { ...problem, name: `Variant ${n}` } }));
  await lab.open({ format: "bridge-lab-problems", version: 1, problems });
  await page.getByText("Added 200 problems").first().waitFor();
  const times = [];
  for (let run = 0; run < 5; run++) {
    // A fresh page each time, so that loading the dialog's code counts.
    await lab.reload();
    await lab.button("Play").click();
    const time = await lab.button("Problems").evaluate(async (button) => {
      const start = performance.now();
      button.click();
      do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      while (document.querySelectorAll("dialog[open] .problem-row").length < 200);
      return Math.round(performance.now() - start);
    });
    times.push(time);
    await page.keyboard.press("Escape");
  }
  console.log(
    `From a click on Problems until all 200 are listed and painted: ${times.sort((a, b) => a - b).join(", ")} ms`,
  );
});

test("the lab's own benchmark @gpu", async ({ lab, page }) => {
  await lab.choose("More", "Benchmark");
  await page.getByText("Measuring").waitFor();
  await page.getByText("Measuring").waitFor({ state: "hidden", timeout: 500_000 });
  console.log(await page.getByRole("dialog").innerText());
});
