import type { ReactNode } from "react";
import type { Control } from "../../../teaching/lesson.ts";
import { useAllowed } from "../state/lesson.ts";

/** Renders its children unless the open lesson has locked `control`. */
export function Allowed({ control, children }: { readonly control: Control; readonly children: ReactNode }): ReactNode {
  return useAllowed()(control) && children;
}
