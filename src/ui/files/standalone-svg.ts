import fontAddress from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?url";
import { select } from "d3";
import { themeColour } from "../theme/palette.ts";

const PAINT = [
  ...["fill", "fill-opacity", "opacity", "paint-order", "font-family", "font-size", "font-weight"],
  ...["stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"],
  ...["text-anchor", "dominant-baseline"],
];
/** Elements that serve for editing, and are left out of an exported drawing. */
const EDITING_MARKS = ".reach, .shape, .stem, .pick, .sketch, .playhead";

const TITLE_HEIGHT = 22;

/** A drawing of the page that needs no style sheet, without the selection. */
function styledCopy(svg: SVGSVGElement): SVGSVGElement {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll<SVGElement>("*");
  const selected = svg.querySelectorAll(".selected");
  for (const element of selected) element.classList.remove("selected");
  svg.querySelectorAll("*").forEach((original, i) => {
    const style = getComputedStyle(original);
    for (const name of PAINT) copies[i].style.setProperty(name, style.getPropertyValue(name));
  });
  for (const element of selected) element.classList.add("selected");
  for (const element of copy.querySelectorAll(EDITING_MARKS)) element.remove();
  return copy;
}

/** `above` is room over the drawing. */
function serialise(copy: SVGSVGElement, { width, height }: DOMRect, above = 0): string {
  const size = { width, height: height + above, viewBox: `0 ${-above} ${width} ${height + above}` };
  for (const [name, value] of Object.entries(size)) copy.setAttribute(name, String(value));
  return new XMLSerializer().serializeToString(copy);
}

/** A chart as an SVG file, under its title. */
export function standaloneSvg(svg: SVGSVGElement, title: string): string {
  const copy = styledCopy(svg);
  copy.style.background = themeColour("--stage");
  select(copy)
    .append("text")
    .attr("x", 4)
    .attr("y", -6)
    .style("font", `600 13px ${getComputedStyle(svg).fontFamily}`)
    .style("fill", themeColour("--ink"))
    .text(title);
  return serialise(copy, svg.getBoundingClientRect(), TITLE_HEIGHT);
}

let fontRule: Promise<string> | undefined;

/**
 * An SVG that is drawn as an image cannot fetch files, so the font is embedded. If that fails, a system font is used.
 */
async function fetchFontRule(): Promise<string> {
  const bytes = new Uint8Array(await (await fetch(fontAddress)).arrayBuffer());
  const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `@font-face { font-family: Inter; font-weight: 100 900; src: url(data:font/woff2;base64,${data}) }`;
}

/** The drawing as it stands at the moment of the call. */
export async function svgImage(svg: SVGSVGElement): Promise<HTMLImageElement> {
  const [copy, box] = [styledCopy(svg), svg.getBoundingClientRect()];
  select(copy)
    .append("style")
    .text(await (fontRule ??= fetchFontRule().catch(() => "")));
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(serialise(copy, box))}`;
  await image.decode();
  return image;
}
