import { hcl, rgb } from "d3";
import { useMemo } from "react";
import { range } from "../../../math/linalg/vector.ts";
import type { Palette, Rgb } from "../../../render/frame.ts";
import { useTheme, type Theme } from "./theme.ts";

/**
 * The colours of the endings are adapted from Okabe and Ito's colour-blind-safe palette. The neutral colour differs
 * from all of them in lightness, so it is distinct under any colour blindness. Each background must equal `--stage` in
 * `theme.css`.
 */
const COLOURS = {
  light: {
    background: "#ffffff",
    neutral: "#272e42",
    endings: ["#0a7bd1", "#e2600a", "#00a887", "#d470b0", "#d9a400", "#5cc0f0", "#8a4fe0", "#8c8a00"],
  },
  dark: {
    background: "#10131a",
    neutral: "#f1f3fa",
    endings: ["#3f9cf0", "#f5802e", "#12b58c", "#d966ae", "#d1b000", "#24b6cc", "#8f6ff5", "#8fa02a"],
  },
};

const PROJECTOR_EMPHASIS = 1.5;

function componentColour(colours: readonly string[], k: number): Rgb {
  const colour = hcl(colours[k % colours.length]);
  // After eight components the colours repeat, with a small shift each time. The endings' letters also distinguish
  // them.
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

export function paletteFor(theme: Theme, components: number, emphasis = 1): Palette {
  const { background, neutral, endings } = COLOURS[theme];
  return {
    background: channelsOf(background),
    neutral: channelsOf(neutral),
    emphasis,
    components: range(components).map((k) => componentColour(endings, k)),
  };
}

export function usePalette(components: number): Palette {
  const { theme, projector } = useTheme();
  return useMemo(
    () => paletteFor(theme, components, projector ? PROJECTOR_EMPHASIS : 1),
    [theme, projector, components],
  );
}

/** One CSS colour per ending. Every view uses these, so that an ending has the same colour everywhere. */
export function useColours(components: number): string[] {
  const palette = usePalette(components);
  return useMemo(() => palette.components.map(cssColour), [palette]);
}
