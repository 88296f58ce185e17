import type { ReactNode } from "react";
import type { Control } from "../../../teaching/lesson.ts";
import { useAllowed } from "../state/lesson.ts";

/** Shows its controls unless a lesson has locked them. */
export function Allowed({ control, children }: { readonly control: Control; readonly children: ReactNode }): ReactNode {
  return useAllowed()(control) && children;
}
