/** Opaque RGBA pixels, both as bytes and as one little-endian word each. */
export interface Surface {
  readonly width: number;
  readonly height: number;
  readonly bytes: Uint8ClampedArray<ArrayBuffer>;
  readonly words: Int32Array;
}

/**
 * Reuses the buffer `spare` if it has the right size, because first touching newly allocated memory costs more than
 * painting it.
 */
export function createSurface(width: number, height: number, spare?: ArrayBuffer): Surface {
  const buffer = spare?.byteLength === 4 * width * height ? spare : new ArrayBuffer(4 * width * height);
  return { width, height, bytes: new Uint8ClampedArray(buffer), words: new Int32Array(buffer) };
}

/** Packs a colour, whose channels run from 0 to 1, into one pixel value. */
export function packColour(red: number, green: number, blue: number): number {
  return (255 * red + 0.5) | ((255 * green + 0.5) << 8) | ((255 * blue + 0.5) << 16) | (255 << 24);
}

/**
 * Blends two packed colours. A `weight` of 0 gives `from`, and 256 gives `to`. Red and blue are computed in the same
 * multiplication.
 */
function blend(from: number, to: number, weight: number): number {
  const redAndBlue = Math.imul(from & 0xff00ff, 256 - weight) + Math.imul(to & 0xff00ff, weight) + 0x800080;
  const green = Math.imul(from & 0xff00, 256 - weight) + Math.imul(to & 0xff00, weight) + 0x8000;
  return ((redAndBlue >>> 8) & 0xff00ff) | ((green >>> 8) & 0xff00) | (255 << 24);
}

/** Fills the surface by bilinear interpolation between packed colours that lie in rows, `cellPixels` apart. */
export function stretchTints(
  { words, width, height }: Surface,
  tints: Int32Array,
  columns: number,
  cellPixels: number,
): void {
  // For each pixel along an axis, its grid position in fixed point: the cell's index, with the position within the cell
  // in the low byte.
  const places = Int32Array.from({ length: Math.max(width, height) }, (_, i) => (256 * (i + 0.5)) / cellPixels);
  const line = new Int32Array(columns);
  for (let y = 0; y < height; y++) {
    const above = (places[y] >> 8) * columns;
    for (let column = 0; column < columns; column++) {
      line[column] = blend(tints[above + column], tints[above + columns + column], places[y] & 255);
    }
    for (let x = 0, at = y * width; x < width;) {
      const cell = places[x] >> 8;
      const left = line[cell];
      // Most of a picture has one plain colour, so runs of equal cells are filled without blending.
      let last = cell;
      while (last + 1 < columns && line[last + 1] === left) last++;
      const end = Math.min(Math.max(firstPixel(Math.max(last, cell + 1), cellPixels), x + 1), width);
      if (last > cell) words.fill(left, at + x, at + end);
      else for (let i = x; i < end; i++) words[at + i] = blend(left, line[cell + 1], places[i] & 255);
      x = end;
    }
  }
}

/** The first pixel whose middle lies in this cell of a grid. */
export const firstPixel = (cell: number, cellPixels: number): number => Math.ceil(cell * cellPixels - 0.5);
