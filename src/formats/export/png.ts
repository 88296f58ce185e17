import { gzipSync } from "fflate";

/** The length of the PNG signature plus the IHDR chunk, which must be the first chunk. */
const HEADER_BYTES = 33;
const INCHES_PER_METRE = 1 / 0.0254;

/** Adds a pHYs chunk to a PNG from a canvas. Journals and layout programs read the printed size from that chunk. */
export function withResolution(png: Uint8Array, dotsPerInch: number): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dotsPerInch * INCHES_PER_METRE));
  // The unit is the metre.
  chunk[16] = 1;
  view.setUint32(17, crc32(chunk.subarray(4, 17)));

  const out = new Uint8Array(png.length + chunk.length);
  out.set(png.subarray(0, HEADER_BYTES));
  out.set(chunk, HEADER_BYTES);
  out.set(png.subarray(HEADER_BYTES), HEADER_BYTES + chunk.length);
  return out;
}

/** fflate does not export its CRC-32 function, so this reads the checksum from the last 8 bytes of a gzip stream. */
function crc32(bytes: Uint8Array): number {
  const packed = gzipSync(bytes, { level: 0 });
  return new DataView(packed.buffer, packed.byteOffset).getUint32(packed.length - 8, true);
}
