import fontAddress from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?url";
import { styledCopy, svgText, XML_DECLARATION } from "./plain-svg.ts";

async function serialise(svg: SVGSVGElement, size: Record<string, string | number>): Promise<string> {
  const copy = styledCopy(svg, getComputedStyle);
  const address = await (font ??= fetchFont().catch(() => undefined));
  return svgText(copy, size, address, (element) => new XMLSerializer().serializeToString(element));
}

/** The text of an SVG file for a drawing that has a view box. `width` and `height` include their unit, as in "85mm". */
export async function standaloneSvg(svg: SVGSVGElement, width: string, height: string): Promise<string> {
  return `${XML_DECLARATION}
${await serialise(svg, { width, height })}
`;
}

let font: Promise<string | undefined> | undefined;

async function fetchFont(): Promise<string> {
  const bytes = new Uint8Array(await (await fetch(fontAddress)).arrayBuffer());
  const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `data:font/woff2;base64,${data}`;
}

/** Converts the drawing to an image. The drawing is copied at once, so later changes do not affect the image. */
export async function svgImage(
  svg: SVGSVGElement,
  { width, height }: Pick<DOMRect, "width" | "height"> = svg.getBoundingClientRect(),
): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await serialise(svg, { width, height }))}`;
  await image.decode();
  return image;
}
