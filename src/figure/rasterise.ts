import greek from "@fontsource-variable/inter/files/inter-greek-wght-normal.woff2?inline";
import latin from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import wasm from "@resvg/resvg-wasm/index_bg.wasm?url&inline";

const bytesAt = async (address: string): Promise<Uint8Array> =>
  new Uint8Array(await (await fetch(address)).arrayBuffer());

await initWasm(await bytesAt(wasm));
const fontBuffers = await Promise.all([latin, greek].map(bytesAt));

/** Converts an SVG to a PNG, at the pixel size that the SVG declares. */
export const rasterise = (svg: string): Uint8Array => new Resvg(svg, { font: { fontBuffers } }).render().asPng();
