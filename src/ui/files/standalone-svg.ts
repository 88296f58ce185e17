import { themeColour } from "../theme/palette.ts";

const PAINT = [
  ...["fill", "fill-opacity", "opacity", "paint-order", "font-family", "font-size", "font-weight"],
  ...["stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"],
  ...["text-anchor", "dominant-baseline"],
];
/** What helps with handling a drawing, and is no part of it. */
const FURNITURE = ".reach, .shape, .stem, .pick, .sketch, .playhead";

/** A drawing of the page as an SVG file that needs no style sheet. */
export function standaloneSvg(svg: SVGSVGElement, opaque: boolean): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll<SVGElement>("*");
  svg.querySelectorAll("*").forEach((original, i) => {
    const style = getComputedStyle(original);
    for (const name of PAINT) copies[i].style.setProperty(name, style.getPropertyValue(name));
  });
  for (const element of copy.querySelectorAll(FURNITURE)) element.remove();

  const { width, height } = svg.getBoundingClientRect();
  for (const [name, value] of Object.entries({ width, height, viewBox: `0 0 ${width} ${height}` }))
    copy.setAttribute(name, String(value));
  if (opaque) copy.style.background = themeColour("--stage");
  return new XMLSerializer().serializeToString(copy);
}

export async function svgImage(svg: SVGSVGElement): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(standaloneSvg(svg, false))}`;
  await image.decode();
  return image;
}
