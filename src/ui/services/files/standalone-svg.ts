import fontAddress from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?url";
import { styledCopy, svgText, XML_DECLARATION } from "./plain-svg.ts";

async function serialise(svg: SVGSVGElement, size: Record<string, string | number>): Promise<string> {
  const copy = styledCopy(svg, getComputedStyle);
  const address = await (font ??= fetchFont().catch(() => undefined));
  return svgText(copy, size, address, (element) => new XMLSerializer().serializeToString(element));
}

/** A drawing that has a view box, as an SVG file. Its width and height carry their unit. */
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

/** The drawing as it stands at the moment of the call. */
export async function svgImage(
  svg: SVGSVGElement,
  { width, height }: Pick<DOMRect, "width" | "height"> = svg.getBoundingClientRect(),
): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await serialise(svg, { width, height }))}`;
  await image.decode();
  return image;
}
