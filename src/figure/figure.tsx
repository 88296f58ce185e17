/**
 * Draws a figure without a browser. The CPU back end paints the cloud, and the lab's React components draw the rest.
 */

import font from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline";
import type { Remote } from "comlink";
import { DOMParser } from "linkedom";
import { PNG } from "pngjs";
import { prerender } from "react-dom/static.edge";
import { withResolution } from "../formats/export/png.ts";
import type { PointSets } from "../formats/import/point-sets.ts";
import { rowsOf, type Vector } from "../math/linalg/vector.ts";
import { horizonOf } from "../math/model.ts";
import { brief, InputError, quoted } from "../problem/input-error.ts";
import type { Problem } from "../problem/problem.ts";
import { cpuBackendOn } from "../render/cpu/cpu-engine.ts";
import { CpuRenderWorker } from "../render/cpu/cpu-render-worker.ts";
import { runOf, type Viewport } from "../render/frame.ts";
import { Renderer } from "../render/renderer.ts";
import { cameraAround, viewportOf, type Size } from "../ui/foundation/geometry/camera.ts";
import { Plane } from "../ui/foundation/geometry/plane.ts";
import { axisFormulas, defaultAxes } from "../ui/foundation/geometry/projection.ts";
import { DEFAULT_LAYERS, prefersTrails } from "../ui/foundation/state/view.ts";
import { timeScaleOf } from "../ui/foundation/text/time-scale.ts";
import { styledCopy, svgText, XML_DECLARATION } from "../ui/services/files/plain-svg.ts";
import { layOutSheet, pictureJobs, PictureSheet, type SheetContents } from "../ui/views/export/PictureSheet.tsx";
import { dotsOf, sheetSizeOf } from "../ui/views/export/print-size.ts";
import type { FigurePicture, PictureJob } from "../ui/views/export/use-figure-pictures.ts";
import { Dots, slicesNear } from "../ui/views/scene/Dots.tsx";
import { drawAnnotations } from "../ui/views/scene/draw-annotations.ts";
import { computedStyleOf } from "./cascade.ts";
import { contentsOf, printSizeOf, type FigureRequest } from "./request.ts";

/**
 * Matches characters that a PNG cannot show, because its only fonts are the Latin and Greek subsets of Inter. An SVG
 * has no such limit, because the program that displays it falls back on other fonts.
 */
const NOT_IN_FONT = /[^\s -ÿŒœͰ-Ͽ\u2000-\u206f€−]/gu;

const onThisThread = cpuBackendOn(() => {
  const worker = new CpuRenderWorker() as unknown as Remote<CpuRenderWorker>;
  return { call: async (request) => request(worker), terminate: () => undefined };
});

async function paint(jobs: readonly PictureJob[]): Promise<FigurePicture[]> {
  const renderer = new Renderer(onThisThread);
  const pictures: FigurePicture[] = [];
  for (const { run, frame } of jobs) {
    const picture = await renderer.render(run, frame);
    const { width, height, pixels } = await renderer.readPixels();
    const png = PNG.sync.write(Object.assign(new PNG({ width, height }), { data: Buffer.from(pixels) }));
    pictures.push({ picture, address: `data:image/png;base64,${png.toString("base64")}` });
  }
  return pictures;
}

/** Describes the figure's contents. If the user supplies `points`, they are drawn instead of the particles. */
function sheetOf(problem: Problem, times: Vector, size: Size, title: string, points?: PointSets): SheetContents {
  const axes = defaultAxes(problem);
  const camera = cameraAround([problem], axes);
  const layers = { ...DEFAULT_LAYERS, trails: prefersTrails(problem) && !points, particles: !points };
  const [across, up] = axisFormulas(axes, problem.coordinates, timeScaleOf(problem).name);
  const horizon = horizonOf(problem.protocol);
  return {
    ...{ camera, times, size, legend: true, theme: "light", distinctions: [""] },
    subjects: [{ problem, run: runOf(problem), particles: problem.simulation.particles, camera, axes, layers }],
    labels: { title, across, up, nameA: "", nameB: "" },
    overlay: points && {
      label: "given samples",
      mark: <path className="submission" d="M-4 2h0M0 -2h0M4 1h0" />,
      draw: (plane, time) => <Dots slices={slicesNear(points, time, horizon)} {...{ plane, horizon }} />,
    },
  };
}

async function draw(
  contents: SheetContents,
): Promise<{ svg: SVGSVGElement; pictures: FigurePicture[]; viewport: Viewport }> {
  const { subjects, camera, times, size, theme } = contents;
  const [subject] = subjects;
  const sheet = layOutSheet(contents);
  const viewport = viewportOf(camera, subject.axes, { ...size, ...sheet.cells[0] });
  const jobs = pictureJobs([subject.run], subject, times, viewport, theme);
  const pictures = await paint(jobs);
  const { prelude } = await prerender(
    <div className="figure-preview" data-theme={theme}>
      <PictureSheet {...{ ...sheet, contents, jobs, pictures }} />
    </div>,
    // Without this, React would stream the lazily loaded components of a large figure separately, and not inline.
    { progressiveChunkSize: Infinity },
  );
  const page = new DOMParser().parseFromString(
    await new Response(prelude).text(),
    "image/svg+xml",
  ) as unknown as Document;
  page.querySelectorAll<SVGGElement>(".annotations").forEach((group, n) => drawAnnotations(group, pictures[n].picture));
  const svg = styledCopy(page.querySelectorAll("svg")[0], computedStyleOf);
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("xmlns:xlink", "http://www.w3.org/1999/xlink");
  return { svg, pictures, viewport };
}

/** Warns if more than 1% of the overlay falls outside the panels, as it does when its units are wrong. */
function notesOnHiddenPoints(problem: Problem, points: PointSets, times: Vector, viewport: Viewport): string[] {
  const plane = new Plane(viewport);
  const pixels = times.flatMap((time) =>
    slicesNear(points, time, horizonOf(problem.protocol)).flatMap(({ x }) =>
      rowsOf(x, points.dimension).map((point) => plane.place(point, time)),
    ),
  );
  const hidden = pixels.filter(({ x, y }) => x < 0 || y < 0 || x > viewport.width || y > viewport.height).length;
  if (hidden <= 0.01 * pixels.length) return [];
  const remedy = problem.dataUnits?.scales
    ? "The problem is standardised. Give standardised points, or a table with the original names of the columns."
    : "Check that the points are in the problem's units.";
  return [`${brief(hidden)} of the overlay's ${brief(pixels.length)} points lie outside the figure. ${remedy}`];
}

export async function figureOf(
  problem: Problem,
  request: FigureRequest,
): Promise<{ bytes: Uint8Array; notes: string[] }> {
  const { format, title = "" } = request;
  if (format !== "svg" && format !== "png")
    throw new InputError(["The figure's format"], `is ${quoted(format)}`, "End the file's name in .svg or .png");
  const print = printSizeOf(request.size);
  const size = sheetSizeOf(print);
  const { times, points, notes } = await contentsOf(problem, request);
  const { svg, pictures, viewport } = await draw(sheetOf(problem, times, size, title, points));
  if (points) notes.push(...notesOnHiddenPoints(problem, points, times, viewport));
  const coarse = pictures.find(({ picture }) => picture.warning)?.picture.warning;
  if (coarse && !points)
    notes.push(
      `${coarse.integrator}'s steps are too coarse here. Raise simulation.steps in the problem, or set simulation.integrator to "exact".`,
    );
  if (format === "svg") {
    const text = svgText(svg, { width: print.width + print.unit, height: print.height + print.unit }, font, String);
    return { bytes: new TextEncoder().encode(`${XML_DECLARATION}\n${text}\n`), notes };
  }
  const lacking = [...new Set(svg.textContent?.match(NOT_IN_FONT))];
  if (lacking.length > 0)
    notes.push(
      `The PNG's font lacks ${lacking.join(" ")}, and shows a question mark instead. Save an SVG to keep those characters.`,
    );
  const [width, height] = dotsOf(size);
  // One character that the font lacks would also spoil the Greek letters in the same line.
  const printable = svgText(svg, { width, height }, undefined, String).replace(NOT_IN_FONT, "?");
  const png = (await import("./rasterise.ts")).rasterise(printable);
  return { bytes: print.unit === "px" ? png : withResolution(png, print.resolution), notes };
}
