/** Takes every picture in docs/pictures, from the built lab. Run it with `npm run pictures`, which needs ffmpeg. */

import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { formatCsv } from "../../src/formats/text/csv.ts";
import { range } from "../../src/math/linalg/vector.ts";
import { normalVector } from "../../src/math/sampling/noise.ts";
import { setSimulation } from "../../src/problem/edits/edit.ts";
import { PRESETS } from "../../src/problem/presets/index.ts";
import { timeCourseSnapshots } from "../../src/problem/presets/time-course.ts";
import { handIn, linkOf, stiffened, TASK } from "../../test/support/hand-ins.ts";
import { exactMoments } from "../exact.ts";
import { expect, linkTo, test } from "../lab.ts";
import { followTutorial } from "../tutorial.ts";

/** Hides what would cover the subject, and squares a dialog, whose corners would show the page behind. */
const TIDY = ".notices, .zoom-buttons { visibility: hidden } dialog { border-radius: 0 !important }";

/** Of the element that `part` selects, or else of the window down to its status line. */
async function take(lab, name, part, path = `docs/pictures/${name}.webp`) {
  await lab.idle();
  const box = await lab.page.locator(part ?? ".status-line").boundingBox();
  const clip = part ? box : { x: 0, y: 0, width: box.width, height: box.y };
  await lab.page.screenshot({ path, clip, quality: 70, animations: "disabled", style: TIDY });
}

/** A picture of the lab as a link with this `setup` opens it, after `act`, in a window of that `height`. */
function scene(name, { setup, act, part, height }) {
  test(name, async ({ fresh: lab, page }) => {
    await lab.arrive(setup && linkTo({ setup }));
    await act?.(lab);
    if (height) await page.setViewportSize({ ...page.viewportSize(), height });
    await take(lab, name, part);
  });
}

test.describe(() => {
  test.use({ reducedMotion: "no-preference" });
  test("tutorial", ({ fresh: lab }) => followTutorial(lab, (name) => take(lab, name)));
});

test("overview", async ({ fresh: lab, page }, testInfo) => {
  test.setTimeout(300_000);
  await lab.arrive();
  let count = 0;
  const takeFrame = () => take(lab, "overview", undefined, testInfo.outputPath(`${count++}.webp`));
  // The animation begins at a telling moment, because a reader who has turned animations off sees only that.
  for (const n of range(40)) {
    await lab.type("Time t", (((n + 34) % 40) + 1) / 40);
    await takeFrame();
    if (n !== 19) continue;
    const { x, y } = await lab.centreOf(lab.handle("Guide point 3"));
    await page.mouse.move(x, y);
    await page.mouse.down();
    for (const step of range(14)) {
      await page.mouse.move(x, y - 110 * Math.sin((Math.PI * step) / 14));
      await takeFrame();
    }
    await page.keyboard.press("Escape");
    await page.mouse.up();
    await page.mouse.move(0, 0);
  }
  // The encoder libwebp_anim makes a smaller file, but leaves blocky traces of earlier frames.
  const flags = "-y -framerate 10 -i %d.webp -vf scale=1280:-1 -c:v libwebp -quality 60 -loop 0".split(" ");
  execFileSync("ffmpeg", [...flags, resolve("docs/pictures/overview.webp")], {
    cwd: testInfo.outputDir,
    stdio: "pipe",
  });
});

test("figure", () => {
  const bridgeLab = (words, input) => execFileSync(process.execPath, ["dist/node/cli.js", ...words], { input });
  const problem = bridgeLab(["preset", "e1-baseline"]);
  const flags = "--times 0.25,0.5,1 --size 170x60mm --out docs/pictures/figure.png".split(" ");
  bridgeLab(["figure", "-", ...flags], problem);
});

scene("filmstrip", { act: (lab) => lab.click("Filmstrip"), part: ".filmstrip", height: 700 });

scene("presets", { act: (lab) => lab.click("Presets"), part: "dialog", height: 556 });

scene("sweep", { setup: { problem: "e1-baseline", time: 0.25 }, act: (lab) => lab.command("Sweep a setting") });

const streams = PRESETS["crossing-streams"]();
scene("coupling", {
  setup: {
    pinned: { ...streams, name: "Independent", coupling: "independent" },
    problem: { ...streams, name: "Matched" },
    time: 0.3,
    layers: ["particles", "density", "target", "plan"],
    route: false,
  },
  part: ".stages",
  height: 560,
});

scene("schrodinger", { setup: { problem: "schrodinger-bridge", time: 0.5 }, part: ".stages" });

scene("guidance", { setup: { problem: "guidance", time: 1, route: false } });

scene("swarm", { setup: { problem: "swarm", time: 0.75 }, part: ".stages" });

scene("waypoints", { setup: { problem: "split-and-reunion", time: 0.6 }, part: ".stages" });

const freeBridgeAt = (stochasticity) => setSimulation({ stochasticity, integrator: "heun" })(PRESETS["free-bridge"]());
scene("stochasticity", {
  setup: {
    pinned: freeBridgeAt(0),
    problem: freeBridgeAt(1),
    time: 1,
    camera: { centre: [1.6, 0], span: [4.8, 2.8] },
    layers: ["density", "target", "trails"],
    route: false,
  },
  part: ".stages",
  height: 560,
});

scene("learning", {
  setup: { problem: "obstacle-course", time: 0.5, tab: "learn" },
  async act(lab) {
    await lab.button("Learn").click();
    await expect(lab.page.locator(".learning-status")).toContainText("Learned in");
  },
});

scene("e1", { setup: { pinned: "e1-baseline", problem: "e1-learned", time: 0.3 }, part: ".stages" });

scene("import", {
  async act(lab) {
    const rows = timeCourseSnapshots().flatMap(({ time, points }) =>
      points.map((point) => [time, ...point.map((x) => x.toFixed(3))]),
    );
    await lab.open(formatCsv([["day", "pc1", "pc2"], ...rows]), "cells.csv");
    await expect(lab.button("Import")).toBeEnabled();
  },
  part: "dialog",
  height: 680,
});

scene("grading", {
  setup: { problem: "ring-of-eight", time: 1, layers: ["density", "target"], route: false },
  async act(lab) {
    // One Gaussian with the target's mean and covariance.
    const { deviation } = exactMoments(await lab.problem(), 1);
    const points = range(1000).map((n) => normalVector(0, n, 0, 2).map((x, axis) => x * deviation[axis]));
    await lab.open(formatCsv([["x", "y"], ...points]), "samples.csv");
    await lab.click("Grade");
    await lab.click("Grade against this problem");
    await expect(lab.page.getByText("1,000 points, beyond sampling noise")).toBeVisible();
  },
});

scene("lesson", {
  async act(lab) {
    await lab.command("Two endings");
    await lab.click("Next");
  },
});

scene("marking", {
  async act(lab) {
    await lab.open(TASK, "task.json");
    await lab.page.getByRole("heading", { name: TASK.title }).waitFor();
    await lab.command("Mark hand-ins");
    const links = [45, 60, 3, 200, 52].map((across, n) => linkOf(handIn(`Student ${n + 1}`, stiffened(across))));
    await lab.field("Paste links here").fill(links.join(" "));
    await expect(lab.page.getByText("5 hand-ins")).toBeVisible();
  },
  part: "dialog",
  height: 440,
});
