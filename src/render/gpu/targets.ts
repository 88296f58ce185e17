/** Where a GPU's pictures go: onto a canvas, or into a texture that can be read back. */

import { Grid, readTexture } from "../../gpu/buffers.ts";
import { resizeCanvas, type Raster } from "../backend.ts";

export interface Target {
  /** The texture to paint the next picture into. */
  textureOf(width: number, height: number): GPUTexture;
  /** Reads back the last picture. A canvas target has no `read`, because it hands its texture to the browser. */
  read?(): Promise<Raster>;
  destroy(): void;
}

export function canvasTarget(device: GPUDevice, format: GPUTextureFormat, canvas: HTMLCanvasElement): Target {
  const context = canvas.getContext("webgpu");
  if (!context) throw new Error("The browser gave no WebGPU canvas.");
  context.configure({ device, format, alphaMode: "opaque" });
  return {
    textureOf(width, height) {
      resizeCanvas(canvas, width, height);
      return context.getCurrentTexture();
    },
    destroy: () => context.unconfigure(),
  };
}

/** `format` is `rgba8unorm` or `bgra8unorm`, the two that a browser may prefer for its canvases. */
export function textureTarget(device: GPUDevice, format: GPUTextureFormat): Target {
  const picture = new Grid(device, "picture", format, GPUTextureUsage.RENDER_ATTACHMENT);
  return {
    textureOf(width, height) {
      picture.resize([width, height]);
      return picture.texture;
    },
    async read() {
      const { width, height } = picture.texture;
      const pixels = new Uint8ClampedArray(await readTexture(device, picture.texture, 4));
      if (format === "bgra8unorm") swapRedAndBlue(pixels);
      return { width, height, pixels };
    },
    destroy: () => picture.destroy(),
  };
}

function swapRedAndBlue(pixels: Uint8ClampedArray): void {
  for (let at = 0; at < pixels.length; at += 4) {
    const blue = pixels[at];
    pixels[at] = pixels[at + 2];
    pixels[at + 2] = blue;
  }
}
