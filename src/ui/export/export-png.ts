import { Renderer } from "../../render/renderer.ts";
import { MAX_CANVAS_SIDE } from "../../render/style.ts";
import { download, fileName } from "../files/download.ts";
import { svgImage } from "../files/standalone-svg.ts";
import { upToDatePicture } from "../scene/canvas-host.ts";
import { useBackend } from "../state/backend.ts";
import { documentSignal } from "../state/document.ts";
import type { ViewMode } from "../state/view.ts";
import { fixed } from "../text/format.ts";
import { themeColour } from "../theme/palette.ts";

/** Ten inches at 300 dots each. */
const PRINT_PIXELS = 3000;
const MAX_PIXEL_RATIO = 12;

/** Paints the stage or the filmstrip again at print resolution, as it stood when this was called. */
export async function exportPng(mode: ViewMode): Promise<void> {
  const [name, signal] = [fileName(`-${mode}.png`), documentSignal()];
  const root = document.querySelector("[data-picture]");
  const { backend } = useBackend.getState();
  if (!root || !backend) throw new Error("There is no picture yet. Wait for it to appear.");
  const hosts = await Promise.all(
    [...root.querySelectorAll(".canvas-host")].map(async (host) => ({
      box: host.getBoundingClientRect(),
      picture: await upToDatePicture(host, signal),
    })),
  );
  const bounds = root.getBoundingClientRect();
  const overlays = [...root.querySelectorAll<SVGSVGElement>("svg.overlay")].map((svg) => ({
    box: svg.getBoundingClientRect(),
    image: svgImage(svg),
  }));

  const side = Math.max(bounds.width, bounds.height);
  const pixelRatio = Math.min(Math.ceil(PRINT_PIXELS / side), MAX_PIXEL_RATIO, MAX_CANVAS_SIDE / side);
  const canvas = new OffscreenCanvas(Math.round(bounds.width * pixelRatio), Math.round(bounds.height * pixelRatio));
  const context = canvas.getContext("2d");
  if (!context) throw new Error("The browser has no room for so large a picture.");
  context.fillStyle = themeColour("--stage");
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(pixelRatio, pixelRatio);
  const place = (image: CanvasImageSource, box: DOMRect): void =>
    context.drawImage(image, box.x - bounds.x, box.y - bounds.y, box.width, box.height);

  const renderer = new Renderer(backend);
  try {
    for (const { box, picture } of hosts) {
      const frame = { ...picture.frame, viewport: { ...picture.frame.viewport, pixelRatio } };
      await renderer.render(picture.run, frame, { signal, onDrawn: (drawn) => place(drawn, box) });
    }
  } finally {
    renderer.dispose();
  }
  context.strokeStyle = themeColour("--line");
  for (const { box, image } of overlays) {
    place(await image, box);
    if (overlays.length > 1) context.strokeRect(box.x - bounds.x, box.y - bounds.y, box.width, box.height);
  }
  if (mode === "stage") stampTime(context, hosts[0].picture.frame.time, { right: bounds.width, size: 14 });
  download(name, await canvas.convertToBlob());
}

/** Writes the time in the top right corner of a picture of the stage. */
export function stampTime(
  context: CanvasText & CanvasTextDrawingStyles & CanvasFillStrokeStyles,
  time: number,
  { right, size }: { right: number; size: number },
): void {
  Object.assign(context, { font: `600 ${size}px Inter, sans-serif`, fillStyle: themeColour("--ink") });
  context.fillText(`t = ${fixed(time, 2)}`, right - 5.5 * size, 1.6 * size);
}
