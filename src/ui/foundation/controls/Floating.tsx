/** The library for menus and popovers would add a tenth to the initial download, so it loads after the first frame. */

import { cloneElement, useState, type ComponentProps, type ReactElement, type ReactNode } from "react";
import { create } from "zustand";
import { reportingFailure } from "../state/notices.ts";
import type * as Parts from "./floating-parts.ts";

export type FloatingParts = typeof Parts;

export const useFloatingParts = create<Partial<FloatingParts>>(() => ({}));

export async function loadFloatingParts(): Promise<void> {
  const { DropdownMenu, Popover } = await import("./floating-parts.ts");
  useFloatingParts.setState({ DropdownMenu, Popover });
}

export type Trigger = ReactElement<ComponentProps<"button">>;

interface FloatingProps {
  readonly trigger: Trigger;
  readonly popup: "menu" | "dialog";
  /**
   * Renders the menu or popover, with the same trigger. It must be open at first, because the trigger was just pressed.
   */
  readonly children: (parts: FloatingParts) => ReactNode;
}

/** Renders only the trigger button until it is first pressed, and then loads and renders the menu or popover. */
export function Floating({ trigger, popup, children }: FloatingProps): ReactNode {
  const [pressed, setPressed] = useState(false);
  const { DropdownMenu, Popover } = useFloatingParts();
  if (pressed && DropdownMenu && Popover) return children({ DropdownMenu, Popover });
  const press = (): void => {
    setPressed(true);
    void reportingFailure(
      "menu",
      "The menus could not be loaded. Check the connection, and reload.",
      loadFloatingParts,
    ).then(setPressed);
  };
  return cloneElement(trigger, {
    "aria-haspopup": popup,
    "aria-expanded": false,
    onClick: press,
    onKeyDown: ({ key }) => popup === "menu" && key === "ArrowDown" && press(),
  });
}
