import { readFile } from "node:fs/promises";
import { exactMoments } from "../exact.ts";
import { E1, expect, expectNear, test, vector } from "../lab.ts";
import { loseDevice, watchDevices } from "../sabotage.ts";

test("with navigator.gpu but no adapter, the CPU takes over and says so", async ({ lab, page }) => {
  expect(await page.evaluate(async () => [Boolean(navigator.gpu), await navigator.gpu.requestAdapter()])).toEqual([
    true,
    null,
  ]);
  await expect(page.getByRole("status")).toHaveText("Running on CPU. The browser offers no WebGPU adapter.");
  expect((await lab.cloud()).ink).toBeGreaterThan(5000);
});

for (const [refusals, outcome] of [
  [1, "is asked for again"],
  [2, "can be had by a click"],
])
  test(`an adapter that is missing ${refusals} times ${outcome} @gpu`, async ({ fresh: lab, page }) => {
    await page.addInitScript((left) => {
      const { requestAdapter } = GPU.prototype;
      GPU.prototype.requestAdapter = async function (options) {
        return left-- > 0 ? null : requestAdapter.call(this, options);
      };
    }, refusals);
    await lab.visit(E1);
    if (refusals === 2) {
      await expect(page.getByRole("status")).toContainText("Running on CPU.");
      await lab.click("Try the GPU again");
    }
    await expect(page.getByRole("status")).toContainText("Running on WebGPU");
    await expect(lab.button("Try the GPU again")).toBeHidden();
    expect((await lab.cloud()).ink).toBeGreaterThan(5000);
  });

test("a device lost in the middle of a drag leaves the work intact, and the GPU can be had back @gpu", async ({
  fresh: lab,
  page,
}) => {
  await watchDevices(page);
  await lab.visit(E1);
  await lab.dragBy(lab.handle("Guide point 5"), 0, 100, false);
  await loseDevice(page);
  await expect(page.getByRole("status")).toContainText("Running on CPU. The GPU device was lost.");
  // The axes follow any new size of the stage a frame later.
  await lab.idle();
  const target = await lab.pixelOf([1, -0.8]);
  await page.mouse.move(target.x, target.y);
  await page.mouse.up();
  expectNear((await lab.problem()).protocol.intervals[4].nu, [1, -0.8], 0.01);
  const onCpu = await lab.cloud();
  await lab.click("Try the GPU again");
  await expect(page.getByRole("status")).toContainText("Running on WebGPU");
  expectNear((await lab.cloud()).mean, onCpu.mean, 0.002);
});

test("extreme settings give the right cloud", async ({ lab, page }) => {
  await lab.tab("Accuracy");
  await lab.click("Exact sampler");
  for (const [name, value] of [
    ["Stiffness across", 1e14],
    ["Noise κ", 1e-9],
    ["Noise κ", 1e9],
    ["Horizon T", 1e-9],
    ["Horizon T", 1e6],
    ["Contraction", -400],
    ["Rotation", 1e9],
    ["Guide ν x", 1e12],
  ]) {
    await test.step(`${name} = ${value}`, async () => {
      await lab.tab("Edit");
      await lab.type(name, value);
      expect(await page.locator("#root").innerHTML()).not.toMatch(/NaN|Infinity/);
      await expectRightCloud(lab, name === "Horizon T" ? value : 1);
      await lab.click("Undo");
    });
  }
});

/** Within the edited interval the particles agree with the closed form, and at the horizon they are E1's target. */
async function expectRightCloud(lab, horizon) {
  await expect(lab.alert()).toHaveCount(0);
  await lab.tab("Accuracy");
  for (const time of [0.45 * horizon, horizon]) {
    await lab.type("Time t", time);
    await expect.poll(async () => Number(await lab.page.locator(".agreement").getAttribute("data-time"))).toBe(time);
    await expect(lab.page.locator(".verdict")).toHaveText("All within sampling noise.");
  }
  // Each statistic's value under the target, and a bound on its deviation for one particle.
  const target = {
    "Mean x": [3, 0.25],
    "Mean y": [0, 0.55],
    "Variance x": [0.06, 0.085],
    "Variance y": [0.3, 0.24],
    "Weight a": [0.5, 0.5],
  };
  for (const [name, [value, deviation]] of Object.entries(target)) {
    const [exact, particles] = await lab.row(name);
    expectNear(exact, value, 1e-4);
    expectNear(particles, value, (4 * deviation) / Math.sqrt(4096));
  }
}

test("a setting beyond float64 is named over the faded last picture, and a very stiff cloud is drawn where it belongs", async ({
  lab,
}) => {
  await lab.tab("Accuracy");
  await lab.click("Exact sampler");
  await lab.tab("Edit");
  await lab.type("Stiffness angle", 0);
  await lab.type("Contraction", -400);
  await lab.type("Stiffness across", 0);
  await expect(lab.alert()).toContainText("intervals[4].sigma drives paths apart");
  await expect(lab.stage.locator(".canvas-host")).toHaveCSS("opacity", "0.35");
  await expect(lab.stage.locator("canvas")).toBeVisible();
  await lab.click("Undo the last edit");
  await lab.click("Undo");
  await lab.type("Stiffness across", 1e12);
  await lab.type("Time t", 0.55);
  expectNear((await lab.cloud()).mean, exactMoments(await lab.problem(), 0.55).mean, 0.05);
});

test("playback follows the clock, and paths ignore the frame rate", async ({ fresh: lab, page }) => {
  await page.addInitScript(() => {
    let now = 0;
    const waiting = new Map();
    const real = {
      now: performance.now.bind(performance),
      request: requestAnimationFrame,
      cancel: cancelAnimationFrame,
    };
    window.playAt = (rate, press) => {
      Object.assign(window, {
        requestAnimationFrame: (call) => (waiting.set(1, call), 1),
        cancelAnimationFrame: (id) => waiting.delete(id),
      });
      performance.now = () => now;
      press();
      for (let frame = 1, start = now; frame <= 3 * rate; frame++) {
        now = start + (1000 * frame) / rate;
        waiting.get(1)();
      }
      press();
      Object.assign(window, { requestAnimationFrame: real.request, cancelAnimationFrame: real.cancel });
      performance.now = real.now;
    };
  });
  await lab.visit(E1);
  const clouds = [];
  for (const rate of [30, 144]) {
    await lab.click("To the start");
    await lab.button("Play").evaluate((button, hertz) => window.playAt(hertz, () => button.click()), rate);
    await expect(lab.field("Time t")).toHaveValue("0.5");
    clouds.push(await lab.cloud());
  }
  expectNear(clouds[0].mean, clouds[1].mean, 1e-6);
});

test("rewinding gives the same run, and only a new seed another @gpu", async ({ lab }) => {
  const first = (await lab.pixels()).data;
  for (const time of [0.9, 0.123, 0.5]) await lab.type("Time t", time);
  expect((await lab.pixels()).data.equals(first)).toBe(true);
  await lab.tab("Accuracy");
  await lab.click("New seed");
  expect((await lab.pixels()).data.equals(first)).toBe(false);
});

for (const ratio of [1, 1.5, 2]) {
  test.describe(`at pixel ratio ${ratio}`, () => {
    test.use({ deviceScaleFactor: ratio });
    test(
      "handles and cloud agree with the axes, also after a resize",
      { tag: ratio === 1.5 ? "@both" : "@gpu" },
      async ({ lab, page }) => {
        await lab.type("Time t", 0);
        for (const [size, start] of [
          [{ width: 1280, height: 720 }, [0.5, -0.5]],
          [{ width: 1031, height: 653 }, [2, -0.25]],
        ]) {
          await page.setViewportSize(size);
          await lab.idle();
          await lab.dragTo(lab.handle("Start"), start);
          expectNear((await lab.problem()).source.position, start, 0.015);
          expectNear((await lab.cloud()).mean, start, 0.015);
        }
      },
    );
  });
}

test.describe("on a tablet", () => {
  test.use({ hasTouch: true, viewport: { width: 768, height: 700 } });
  test("a finger drags a handle and pinches the stage, and the page does not scroll", async ({
    lab,
    page,
    context,
  }) => {
    const session = await context.newCDPSession(page);
    const swipe = async (...fingers) => {
      for (let step = 0; step <= 5; step++) {
        const touchPoints = fingers.map(([from, to], id) => ({
          id,
          x: from.x + ((to.x - from.x) * step) / 5,
          y: from.y + ((to.y - from.y) * step) / 5,
        }));
        await session.send("Input.dispatchTouchEvent", { type: step === 0 ? "touchStart" : "touchMove", touchPoints });
      }
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      await lab.idle();
    };
    // The lab fits the window, so this stands in for a course page around it.
    await page.addStyleTag({ content: "body { height: 200vh }" });
    expect(await page.evaluate(() => document.documentElement.scrollHeight > innerHeight)).toBe(true);
    await swipe([await lab.centreOf(lab.handle("Guide point 2")), await lab.pixelOf([0.3, 1.3])]);
    expect(await page.evaluate(() => scrollY)).toBe(0);
    expectNear((await lab.problem()).protocol.intervals[1].nu, [0.3, 1.3], 0.02);

    const [{ scale }] = await lab.scales();
    const at = (x) => lab.pixelOf([x, -0.5]);
    await swipe([await at(1), await at(0.5)], [await at(1.5), await at(2)]);
    expectNear((await lab.scales())[0].scale / scale, 3, 0.1);
  });
});

test("a release outside the frame ends a drag, and Escape or a cancel takes it back", async ({ lab, page }) => {
  const original = await lab.exportText();
  const guide = lab.handle("Guide point 3");
  for (const abandon of [() => page.keyboard.press("Escape"), () => guide.dispatchEvent("pointercancel")]) {
    await lab.dragBy(guide, 50, 50, false);
    await abandon();
    await page.mouse.move(600, 500);
    await page.mouse.up();
    expect(await lab.exportText()).toBe(original);
  }
  await lab.stroke([await lab.centreOf(guide), { x: 1400, y: 900 }]);
  const released = await lab.exportText();
  await page.mouse.move(500, 300);
  expect(await lab.exportText()).toBe(released);
  expect(released).not.toBe(original);
});

test("Fit brings back a handle that was dragged out of reach", async ({ lab }) => {
  const guide = lab.handle("Guide point 3");
  await lab.stroke([await lab.centreOf(guide), { x: 1270, y: 715 }]);
  await expect(guide).not.toBeInViewport();
  await lab.click("Fit");
  const { x, y, width, height } = await lab.stage.boundingBox();
  for (const handle of await lab.stage.locator(".handle").all()) {
    const centre = await lab.centreOf(handle);
    expect(Math.min(centre.x - x, x + width - centre.x, centre.y - y, y + height - centre.y)).toBeGreaterThan(10);
  }
});

test("the log-density that the probe shows is the exact one", async ({ lab }) => {
  const answers = JSON.parse(await readFile("test/vectors/flat-directions.expected.json", "utf8"));
  const { t, points, logDensity } = answers[3];
  await lab.openProblem(await vector("flat-directions"));
  await lab.type("Time t", t);
  await lab.command("Pin the probe");
  await lab.dragTo(lab.handle("Probe"), points[0]);
  expectNear(await lab.row("Log-density"), logDensity[0], 0.03);
});
