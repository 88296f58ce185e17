import { hcl, rgb } from "d3";
import { useMemo } from "react";
import { range } from "../../math/linalg/vector.ts";
import type { Palette, Rgb } from "../../render/frame.ts";
import { useTheme } from "./theme.ts";

/** After Okabe and Ito's colour-blind-safe set. The first two mix to grey, which is how an undecided particle looks. */
const COMPONENT_COLOURS = {
  light: ["#0072b2", "#d55e00", "#009e73", "#c2609a", "#c98a00", "#3ea2dc", "#5b3fa8", "#6b6b2a"],
  dark: ["#56b4e9", "#ff9248", "#2fd0a0", "#eb97c6", "#f0e442", "#6f86ff", "#c3b0ff", "#c9c9b5"],
};

const PROJECTOR_EMPHASIS = 1.5;

function componentColour(colours: readonly string[], k: number): Rgb {
  const colour = hcl(colours[k % colours.length]);
  // Past eight components the colours repeat, each round shifted a little. The letters tell them apart.
  const round = Math.floor(k / colours.length);
  colour.h += 23 * round;
  colour.l += [0, -12, 8][round % 3];
  return channelsOf(colour.formatHex());
}

function channelsOf(colour: string): Rgb {
  const { r, g, b } = rgb(colour);
  return [r / 255, g / 255, b / 255];
}

export const cssColour = ([red, green, blue]: Rgb): string => rgb(255 * red, 255 * green, 255 * blue).formatHex();

export const themeColour = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(name).trim();

export function usePalette(components: number): Palette {
  const { theme, projector } = useTheme();
  return useMemo(
    () => ({
      background: channelsOf(themeColour("--stage")),
      emphasis: projector ? PROJECTOR_EMPHASIS : 1,
      components: range(components).map((k) => componentColour(COMPONENT_COLOURS[theme], k)),
    }),
    [theme, projector, components],
  );
}

/** One CSS colour per target component, the same everywhere. */
export function useColours(components: number): string[] {
  const palette = usePalette(components);
  return useMemo(() => palette.components.map(cssColour), [palette]);
}
