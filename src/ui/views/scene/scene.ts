import { createContext, useContext } from "react";
import type { Problem } from "../../../problem/problem.ts";
import type { Palette } from "../../../render/frame.ts";
import type { Plane } from "../../foundation/geometry/plane.ts";
import type { ViewState } from "../../foundation/state/view.ts";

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
