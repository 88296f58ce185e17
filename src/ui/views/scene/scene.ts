import { createContext, useContext } from "react";
import { mostEndings } from "../../../math/model.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Palette } from "../../../render/frame.ts";
import type { Size } from "../../foundation/geometry/camera.ts";
import type { Plane } from "../../foundation/geometry/plane.ts";
import type { ViewState } from "../../foundation/state/view.ts";
import { cssColour, paletteFor } from "../../foundation/theme/palette.ts";
import type { Theme } from "../../foundation/theme/theme.ts";

/** What the SVG over a picture is drawn from. */
export interface Scene {
  readonly problem: Problem;
  readonly plane: Plane;
  readonly layers: ViewState["layers"];
  /** One per target component. */
  readonly colours: readonly string[];
  readonly palette: Palette;
  /** Whether it is a figure for a paper, which has no mark that serves only for editing. */
  readonly figure?: boolean;
  /** Whether it has handles. */
  readonly editable: boolean;
  /** Whether it is a thumbnail, with no room for labels. */
  readonly small: boolean;
}

export const SceneContext = createContext<Scene | null>(null);

export function useScene(): Scene {
  const scene = useContext(SceneContext);
  if (!scene) throw new Error("Scenery must be drawn inside a SceneContext.");
  return scene;
}

/** On so low a stage, such as half of a phone's, labels would cover the cloud. */
export const isLow = ({ height }: { readonly height: number }): boolean => height < 260;

/** A small picture of as many particles as the stage has would be a solid blot. */
export const particlesInCell = (particles: number, { width, height }: Size): number =>
  Math.min(particles, Math.ceil((width * height) / 25));

/** The colours of a problem's scene in a theme. */
export function coloursOf(problem: Problem, theme: Theme): Pick<Scene, "palette" | "colours"> {
  const palette = paletteFor(theme, mostEndings(problem));
  return { palette, colours: palette.components.map(cssColour) };
}
