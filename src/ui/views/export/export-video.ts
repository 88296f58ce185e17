/**
 * Records a video of the stage. The clock is advanced one frame at a time, and each finished frame is copied from the
 * page.
 */

import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_HIGH,
  WebMOutputFormat,
} from "mediabunny";
import { flushSync } from "react-dom";
import { delay } from "../../../workers/newest-request.ts";
import { clockEnd, play, stopAt, useClock } from "../../foundation/state/clock.ts";
import { currentProblem } from "../../foundation/state/document.ts";
import { useStageStatus } from "../../foundation/state/stage-status.ts";
import { fixed } from "../../foundation/text/format.ts";
import { timeScaleOf } from "../../foundation/text/time-scale.ts";
import { themeColour } from "../../foundation/theme/palette.ts";
import { download, fileName } from "../../services/files/download.ts";
import { svgImage } from "../../services/files/standalone-svg.ts";
import { setRecording } from "../scene/canvas-host.ts";

const VIDEO = { rate: 30, frames: 150, width: 1280, restSeconds: 1 };

export async function exportVideo(signal: AbortSignal, onProgress: (share: number) => void): Promise<void> {
  const stages = document.querySelector(".stages");
  if (!stages) throw new Error("Only the stage can be recorded. Switch to the Stage view first.");
  const box = stages.getBoundingClientRect();
  const pixelRatio = VIDEO.width / Math.max(box.width, box.height);
  // Video encoders need an even width and height.
  const [width, height] = [box.width, box.height].map((length) => 2 * Math.round((length * pixelRatio) / 2));
  const codec =
    "VideoEncoder" in window && (await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], { width, height }));
  const canvas = new OffscreenCanvas(width, height);
  // Every frame is read back for the encoder, so the canvas is kept in main memory.
  const context = canvas.getContext("2d", { alpha: false, willReadFrequently: true });
  if (!codec || !context)
    throw new Error(
      "This browser cannot encode video here. Use a recent browser, and open the lab over https or on the computer that serves it.",
    );

  const output = new Output({
    format: codec === "avc" ? new Mp4OutputFormat() : new WebMOutputFormat(),
    target: new BufferTarget(),
  });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_HIGH });
  output.addVideoTrack(source, { frameRate: VIDEO.rate });
  const addFrame = (n: number): Promise<void> =>
    source.add(n / VIDEO.rate, n === VIDEO.frames ? VIDEO.restSeconds : 1 / VIDEO.rate);

  const before = useClock.getState();
  // Moving the clock backwards recomputes the paths from time 0, which is slow. So the frames of a backwards video are
  // drawn in forward order, stored here, and encoded in reverse at the end.
  const kept: Blob[] = [];
  try {
    setRecording(pixelRatio);
    await output.start();
    for (let n = 0; n <= VIDEO.frames; n++) {
      const time = clockEnd() * (n / VIDEO.frames);
      await showFinished(stages, time, signal);

      await copyStages(stages, context);
      stampTime(context, time);
      if (before.heading > 0) await addFrame(n);
      else kept.unshift(await canvas.convertToBlob({ type: "image/jpeg", quality: 0.98 }));
      onProgress(n / VIDEO.frames);
    }
    for (const [n, blob] of kept.entries()) {
      const frame = await createImageBitmap(blob);
      context.drawImage(frame, 0, 0);
      frame.close();
      await addFrame(n);
    }
    await output.finalize();
    signal.throwIfAborted();
    download(
      fileName(output.format.fileExtension),
      new Blob([output.target.buffer ?? ""], { type: output.format.mimeType }),
    );
  } finally {
    setRecording(undefined);
    stopAt(before.time);
    if (before.direction !== 0) play(before.direction);
    if (output.state === "started") await output.cancel();
  }
}

/** Sets the clock to `time`, and resolves once every stage has finished drawing that time. */
async function showFinished(stages: Element, time: number, signal: AbortSignal): Promise<void> {
  flushSync(() => stopAt(time));
  do {
    await delay(1);
    signal.throwIfAborted();
    const { current, pinned, stopped } = useStageStatus.getState();
    if (!stages.isConnected || (current.error ?? pinned.error) || stopped.current || stopped.pinned)
      throw new Error("The stage does not show this problem's paths, so there is nothing to record.");
  } while (stages.querySelector('[aria-busy="true"], .stale'));
}

/** Copies every canvas and SVG overlay of the stages into the video frame, in the same layout as on the page. */
async function copyStages(stages: Element, context: OffscreenCanvasRenderingContext2D): Promise<void> {
  const whole = stages.getBoundingClientRect();
  const { width, height } = context.canvas;
  const parts = [...stages.querySelectorAll<HTMLCanvasElement | SVGSVGElement>("canvas, svg.overlay")]
    .map((part) => ({ part, box: part.getBoundingClientRect() }))
    .filter(({ box }) => box.width > 0 && box.height > 0);
  const images = await Promise.all(
    parts.map(({ part }) => (part instanceof SVGSVGElement ? svgImage(part) : Promise.resolve(part))),
  );
  context.fillStyle = themeColour("--line");
  context.fillRect(0, 0, width, height);
  context.scale(width / whole.width, height / whole.height);
  parts.forEach(({ box }, n) => context.drawImage(images[n], box.x - whole.x, box.y - whole.y, box.width, box.height));
  context.resetTransform();
}

/** Writes the time in the lower right corner. */
function stampTime(context: OffscreenCanvasRenderingContext2D, time: number): void {
  const problem = currentProblem();
  const text = problem.dataUnits?.time ? timeScaleOf(problem).textOf(time) : `t = ${fixed(time, 2)}`;
  Object.assign(context, { font: "600 26px Inter, sans-serif", fillStyle: themeColour("--ink") });
  // Measured with zeros, so that the text does not shake as its digits change.
  const { width } = context.measureText(text.replace(/\d/g, "0"));
  context.fillText(text, context.canvas.width - 40 - width, context.canvas.height - 60);
}
