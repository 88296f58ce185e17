/**
 * A substitute for the browser's `getComputedStyle`, which computes the styles of a figure from the lab's style sheets.
 * It supports only the CSS that figures use: nesting, custom properties, products and quotients in `calc`, `rem` and
 * `currentcolor`. A browser test compares the result with a figure exported from the lab.
 */

import { parse, type Container } from "postcss";
import theme from "../ui/foundation/theme/theme.css?raw";
import figure from "../ui/views/export/figure.css?raw";
import annotations from "../ui/views/scene/annotations.css?raw";
import scenery from "../ui/views/scene/scenery.css?raw";

type Style = Record<string, string>;

const INITIAL: Style = {
  fill: "#000",
  "fill-opacity": "1",
  "paint-order": "normal",
  stroke: "none",
  "stroke-width": "1px",
  "stroke-opacity": "1",
  "stroke-dasharray": "none",
  "stroke-linecap": "butt",
  "stroke-linejoin": "miter",
  "font-weight": "400",
  "font-style": "normal",
  "text-anchor": "start",
  "dominant-baseline": "auto",
};
const NOT_INHERITED: Style = { opacity: "1" };
const PIXELS_PER_REM = 16;

/** Flattens nested rules into a list. Rules inside `@media` are skipped, because they do not apply to a figure. */
function rulesIn(container: Container, parents?: readonly string[]): { selector: string; style: Style }[] {
  return (container.nodes ?? []).flatMap((rule) => {
    if (rule.type !== "rule") return [];
    const within = (own: string, parent: string): string =>
      own.includes("&") ? own.replace("&", parent) : `${parent} ${own}`;
    const selectors = rule.selectors.flatMap((own) => parents?.map((parent) => within(own, parent)) ?? own);
    const style = Object.fromEntries(
      rule.nodes.flatMap((node) => (node.type === "decl" ? [[node.prop, node.value]] : [])),
    );
    return [...selectors.map((selector) => ({ selector, style })), ...rulesIn(rule, selectors)];
  });
}

/**
 * A simplified CSS specificity. It relies on two facts about the lab's style sheets: `:where` always comes last in its
 * selector, and the alternatives within one `:is` are equally specific.
 */
function specificityOf(selector: string): number {
  const counted = selector.replace(/:where\(.*/, "").replace(/:(?:is|not)\(([^,)]*)[^)]*\)/g, "$1");
  return 100 * (counted.match(/[.[:]/g)?.length ?? 0) + (counted.match(/(^|[ >+])[a-z]/g)?.length ?? 0);
}

const RULES = [theme, scenery, annotations, figure]
  .flatMap((sheet) => rulesIn(parse(sheet)))
  .filter(({ selector }) => !/:(hover|active|focus|root)/.test(selector))
  .sort((a, b) => specificityOf(a.selector) - specificityOf(b.selector));

function calculated(expression: string): string {
  const factors = [...`* ${expression}`.matchAll(/([*/]) ([\d.]+)/g)];
  return String(
    factors.reduce((value, [, sign, factor]) => (sign === "*" ? value * Number(factor) : value / Number(factor)), 1),
  );
}

const resolved = (value: string, style: Style): string =>
  value
    .replace(/var\((--[\w-]+)(?:, ([^)]+))?\)/g, (_, name: string, fallback = "") => style[name] ?? fallback)
    .replace(/([\d.]+)rem/g, (_, rems: string) => `${Number(rems) * PIXELS_PER_REM}px`)
    .replace(/calc\((.*)\)/, (_, expression: string) => calculated(expression))
    .replace(/currentcolor/i, style.color);

const styles = new WeakMap<Element, Style>();

function styleOf(element: Element): Style {
  const known = styles.get(element);
  if (known) return known;
  const attributes = [...Object.keys({ ...INITIAL, ...NOT_INHERITED }), "color", "font-size"].filter((name) =>
    element.getAttribute(name),
  );
  const [inline] = rulesIn(parse(`* { ${element.getAttribute("style") ?? ""} }`));
  const own: Style = Object.assign(
    Object.fromEntries(attributes.map((name) => [name, element.getAttribute(name)])),
    ...RULES.filter(({ selector }) => element.matches(selector)).map(({ style }) => style),
    inline.style,
  );
  const style = { ...(element.parentElement ? styleOf(element.parentElement) : INITIAL), ...NOT_INHERITED, ...own };
  styles.set(element, style);
  return style;
}

export function computedStyleOf(element: Element): Pick<CSSStyleDeclaration, "getPropertyValue"> {
  const style = styleOf(element);
  const color = resolved(style.color, style);
  return { getPropertyValue: (name) => resolved(style[name], { ...style, color }) };
}
