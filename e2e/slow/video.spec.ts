import { PNG } from "pngjs";
import { COURSE } from "../../src/teaching/course/index.ts";
import { expect, expectNear, linkTo, NEWCOMER, test } from "../lab.ts";

test.use({ ...NEWCOMER, viewport: { width: 1000, height: 600 } });

/** Pictures are compared at these widths. The coarse one hides single particles, which a video draws at another size. */
const WIDTH = { coarse: 80, fine: 320 };

const openStep = (lab, name, step) => lab.arrive(linkTo({ setup: COURSE[name].steps[step].setup, lesson: name, step }));

/** Draws a video's frame, or else an image, at the width for comparing. */
async function scaled(page, bytes, width, second) {
  const { address, ...facts } = await page.evaluate(
    async ([base64, at, width]) => {
      const src = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
      const source = Object.assign(document.createElement(at === undefined ? "img" : "video"), { src });
      await new Promise((resolve) => (source.onload = source.onloadeddata = resolve));
      if (at !== undefined) await new Promise((onseeked) => Object.assign(source, { onseeked, currentTime: at }));
      const across = source.videoWidth ?? source.width;
      const down = source.videoHeight ?? source.height;
      const full = new OffscreenCanvas(across, down);
      full.getContext("2d", { willReadFrequently: true }).drawImage(source, 0, 0);
      const canvas = Object.assign(document.createElement("canvas"), { width, height: 0.75 * width });
      const context = canvas.getContext("2d", { willReadFrequently: true });
      Object.assign(context, { imageSmoothingQuality: "high" }).drawImage(full, 0, 0, canvas.width, canvas.height);
      return { address: canvas.toDataURL(), fullWidth: across, seconds: source.duration };
    },
    [bytes.toString("base64"), second, width],
  );
  return { ...PNG.sync.read(Buffer.from(address.split(",")[1], "base64")), ...facts };
}

async function screenAt(lab, time, width, style = "") {
  await lab.type("Time t", time);
  const hidden = `.zoom-buttons, .probe-tip { visibility: hidden } ${style}`;
  return scaled(lab.page, await lab.page.locator(".stages").screenshot({ style: hidden }), width);
}

/** Among the pixels at which two screenshots clearly differ, the share at which the frame is nearer to the first. */
function agreement(frame, shown, other) {
  const gap = (a, b, at) => Math.hypot(...[0, 1, 2].map((channel) => a.data[at + channel] - b.data[at + channel]));
  const pixels = Array.from({ length: frame.data.length / 4 }, (_, n) => 4 * n);
  expect(pixels.reduce((total, at) => total + gap(frame, shown, at), 0) / pixels.length).toBeLessThan(12);
  const telling = pixels.filter((at) => gap(shown, other, at) > 50);
  expect(telling.length).toBeGreaterThan(20);
  return telling.filter((at) => gap(frame, shown, at) < gap(frame, other, at)).length / telling.length;
}

async function record(lab) {
  await lab.click("Share");
  await lab.click("Video");
  const { bytes } = await lab.downloadBy(() => lab.button("Save a video").click(), 240_000);

  await lab.click("Close");
  return bytes;
}

test("the video of a film that runs backwards begins at the data, and has its full length", async ({ fresh: lab }) => {
  await openStep(lab, "noising", 0);
  const video = await record(lab);
  const first = await scaled(lab.page, video, WIDTH.coarse, 0.01);
  const last = await scaled(lab.page, video, WIDTH.coarse, 5.5);
  const data = await screenAt(lab, 1, WIDTH.coarse);
  const noise = await screenAt(lab, 0, WIDTH.coarse);
  expectNear([first.fullWidth, first.seconds], [1280, 6], 0.1);
  expect(agreement(first, data, noise)).toBeGreaterThan(0.9);
  expect(agreement(last, noise, data)).toBeGreaterThan(0.9);
});

test("the video of a comparison has A beside B", async ({ fresh: lab, page }) => {
  await openStep(lab, "noising", 2);
  await page.getByRole("button", { name: "Hardly at all" }).click();
  await lab.idle();
  const last = await scaled(page, await record(lab), WIDTH.fine, 5.5);
  const both = await screenAt(lab, 1, WIDTH.fine);
  for (const slot of ["pinned", "current"])
    expect(
      agreement(last, both, await screenAt(lab, 1, WIDTH.fine, `[data-slot="${slot}"] > * { opacity: 0 }`)),
    ).toBeGreaterThan(0.9);
});

test("a video has the cloud, the probe and the legend of its own moment @both", async ({ fresh: lab, page }) => {
  await openStep(lab, "denoiser", 0);
  const frame = await scaled(page, await record(lab), WIDTH.fine, 0.6 * 5 + 0.01);
  const shown = await screenAt(lab, 0.6, WIDTH.fine);
  for (const part of [".canvas-host", ".probe-marks", ".stage-legend"])
    expect(
      agreement(frame, shown, await screenAt(lab, 0.6, WIDTH.fine, `${part} { opacity: 0 }`)),
      part,
    ).toBeGreaterThan(0.8);
});
