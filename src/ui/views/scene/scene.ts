import { createContext, useContext } from "react";
import { mostEndings } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Palette } from "../../../render/frame.ts";
import type { Size } from "../../foundation/geometry/camera.ts";
import type { Plane } from "../../foundation/geometry/plane.ts";
import type { ViewState } from "../../foundation/state/view.ts";
import { cssColour, paletteFor } from "../../foundation/theme/palette.ts";
import type { Theme } from "../../foundation/theme/theme.ts";

/** Everything needed to draw the SVG overlay on top of a picture of the cloud. */
export interface Scene {
  readonly problem: Problem;
  readonly plane: Plane;
  readonly layers: ViewState["layers"];
  /** The colour of each ending. */
  readonly colours: readonly string[];
  readonly palette: Palette;
  /** Whether the scene is an exported figure, which leaves out the marks that are only for editing. */
  readonly figure?: boolean;
  /** Whether the scene has handles that the user can drag. */
  readonly editable: boolean;
  /** Whether the scene is a thumbnail, with no room for labels. */
  readonly small: boolean;
}

export const SceneContext = createContext<Scene | null>(null);

export function useScene(): Scene {
  const scene = useContext(SceneContext);
  if (!scene) throw new Error("Scenery must be drawn inside a SceneContext.");
  return scene;
}

/** Whether the stage is so short, as on half of a phone's screen, that labels would cover the cloud. */
export const isLow = ({ height }: { readonly height: number }): boolean => height < 260;

/**
 * Limits a small picture to one particle per 25 square pixels. All the stage's particles would make it a solid blot.
 */
export const particlesInCell = (particles: number, { width, height }: Size): number =>
  Math.min(particles, Math.ceil((width * height) / 25));

/** The colours of a problem's scene in a theme. */
export function coloursOf(problem: Problem, theme: Theme): Pick<Scene, "palette" | "colours"> {
  const palette = paletteFor(theme, mostEndings(problem));
  return { palette, colours: palette.components.map(cssColour) };
}
