/** Turns a styled drawing into an SVG file, in a browser or on the command line. */

const PAINT = [
  ...["fill", "fill-opacity", "opacity", "paint-order"],
  ...["stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"],
];
const TYPE = ["font-size", "font-weight", "font-style", "text-anchor", "dominant-baseline"];
/** Elements that serve for editing, and are left out of an exported drawing. */
const EDITING_MARKS = ".reach, .shape, .knot, .kernel, .scenery .stem, .pick, .sketch";

/**
 * Characters that XML forbids: control characters and unpaired surrogates. A name that the user typed may contain them.
 */
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/**
 * Copies a drawing, without its selection highlight and editing handles. The computed styles are written as SVG
 * attributes, which more programs support than CSS.
 */
export function styledCopy(
  svg: SVGSVGElement,
  styleOf: (element: Element) => Pick<CSSStyleDeclaration, "getPropertyValue">,
): SVGSVGElement {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll<SVGElement>("*");
  const selected = svg.querySelectorAll(".selected");
  for (const element of selected) element.classList.remove("selected");
  svg.querySelectorAll("*").forEach((original, i) => {
    if (!original.matches("path, line, circle, ellipse, rect, text")) return;
    const style = styleOf(original);
    for (const name of original.matches("text") ? [...PAINT, ...TYPE] : PAINT)
      copies[i].setAttribute(
        name,
        style
          .getPropertyValue(name)
          .replace(/calc\((.*)\)/, "$1")
          .replaceAll("px", ""),
      );
  });
  for (const element of selected) element.classList.add("selected");
  for (const element of copy.querySelectorAll(EDITING_MARKS)) element.remove();
  for (const element of [copy, ...copies]) for (const name of ["class", "style"]) element.removeAttribute(name);
  copy.setAttribute("font-family", "Inter, Helvetica, Arial, sans-serif");
  return copy;
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/**
 * Serialises the drawing. `font` must be a data URL, because an SVG that is shown as an image cannot fetch files. If it
 * is undefined, a system font is used.
 */
export function svgText(
  copy: SVGSVGElement,
  size: Record<string, string | number>,
  font: string | undefined,
  serialise: (svg: SVGSVGElement) => string,
): string {
  const style = copy.ownerDocument.createElementNS("http://www.w3.org/2000/svg", "style");
  const fontRule = font ? `@font-face { font-family: Inter; font-weight: 100 900; src: url(${font}) }` : "";
  style.textContent = `${fontRule} text { font-variant-ligatures: no-contextual }`;
  copy.append(style);
  for (const [name, value] of Object.entries(size)) copy.setAttribute(name, String(value));
  return serialise(copy).replace(NOT_IN_XML, " ");
}
