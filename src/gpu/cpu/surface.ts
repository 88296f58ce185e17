/** Opaque RGBA pixels, both as bytes and as one little-endian word each. */
export interface Surface {
  readonly width: number;
  readonly height: number;
  readonly bytes: Uint8ClampedArray<ArrayBuffer>;
  readonly words: Int32Array;
}

/** Takes over `spare` if it has the right size: touching fresh memory costs more than painting it. */
export function createSurface(width: number, height: number, spare?: ArrayBuffer): Surface {
  const buffer = spare?.byteLength === 4 * width * height ? spare : new ArrayBuffer(4 * width * height);
  return { width, height, bytes: new Uint8ClampedArray(buffer), words: new Int32Array(buffer) };
}

/** Channels run from 0 to 1. */
export function packColour(red: number, green: number, blue: number): number {
  return (255 * red + 0.5) | ((255 * green + 0.5) << 8) | ((255 * blue + 0.5) << 16) | (255 << 24);
}
