import { useEffect, useRef, useState, type HTMLAttributes, type KeyboardEvent, type PointerEvent } from "react";
import type { Edit } from "../../../problem/edits/edit.ts";
import type { Pixel } from "../geometry/plane.ts";
import { cancel, commit, preview } from "../state/document.ts";

export interface DragOptions {
  readonly at: Pixel;
  /**
   * Returns the edit that moves the handle to `to`. The edit is applied to the problem as it was before the drag. If
   * the handle is not part of the problem, this function moves the handle itself and returns undefined.
   */
  readonly move: (to: Pixel) => Edit | undefined;
  /** The handle was pressed. `extend` tells whether Shift, Ctrl or ⌘ was held. */
  readonly onPress?: (extend: boolean) => void;
  /**
   * Called when the handle is released without having moved. `offset` leads from the handle's centre to the pointer,
   * and is absent if the keyboard was used.
   */
  readonly onTap?: (extend: boolean, offset?: Pixel) => void;
}

const KEY_STEPS: Record<string, Pixel> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const KEY_PIXELS = 4;
/** If the pointer moves less than this while it is pressed, the press counts as a click and not as a drag. */
const DRAG_THRESHOLD_PIXELS = 3;

export const extendsSelection = (event: Pick<MouseEvent, "shiftKey" | "ctrlKey" | "metaKey">): boolean =>
  event.shiftKey || event.ctrlKey || event.metaKey;

export function arrowStep({ key, shiftKey }: KeyboardEvent, pixels: number): Pixel | undefined {
  const step = KEY_STEPS[key];
  return step && { x: step.x * pixels * (shiftKey ? 5 : 1), y: step.y * pixels * (shiftKey ? 5 : 1) };
}

/**
 * The props that make an element a draggable handle. Both the pointer and the arrow keys call `move`, and each gesture
 * is one undo step.
 */
export function useDrag({ at, move, onPress, onTap }: DragOptions): HTMLAttributes<Element> {
  const [gesture] = useState({ quick: true });
  const grip = useRef<{ pointer: number; from: Pixel; handle: Pixel; moved: boolean }>(null);
  // After a drag the handle keeps the focus. A pointer user expects Space to play or pause, not to press the handle.
  const wasPointedAt = useRef(false);
  useEffect(() => () => commit(gesture), [gesture]);

  const moveTo = (to: Pixel): void => {
    const change = move(to);
    if (change) preview(gesture, change);
  };
  const end = (finish: typeof commit | typeof cancel): void => {
    grip.current = null;
    finish(gesture);
  };

  return {
    role: "button",
    "aria-roledescription": "handle",
    tabIndex: 0,
    onPointerDown(event: PointerEvent<SVGElement>) {
      if (event.button !== 0 || grip.current) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      wasPointedAt.current = true;
      onPress?.(extendsSelection(event));
      const from = { x: event.clientX, y: event.clientY };
      grip.current = { pointer: event.pointerId, from, handle: at, moved: false };
    },
    onPointerMove({ pointerId, clientX, clientY }) {
      if (grip.current?.pointer !== pointerId) return;
      const { from, handle } = grip.current;
      const dx = clientX - from.x;
      const dy = clientY - from.y;
      grip.current.moved ||= Math.hypot(dx, dy) >= DRAG_THRESHOLD_PIXELS;
      if (grip.current.moved) moveTo({ x: handle.x + dx, y: handle.y + dy });
    },
    onPointerUp(event) {
      if (grip.current?.pointer !== event.pointerId) return;
      const { x, y, width, height } = event.currentTarget.getBoundingClientRect();
      const offset = { x: event.clientX - x - width / 2, y: event.clientY - y - height / 2 };
      if (!grip.current.moved) onTap?.(extendsSelection(event), offset);
      end(commit);
    },
    onPointerCancel: () => end(cancel),
    onLostPointerCapture: () => end(commit),
    onKeyDown(event) {
      const step = arrowStep(event, KEY_PIXELS);
      if (step) {
        if (!event.repeat) onPress?.(false);
        moveTo({ x: at.x + step.x, y: at.y + step.y });
      } else if (event.key === "Enter" || (event.key === " " && !wasPointedAt.current)) {
        onPress?.(extendsSelection(event));
        onTap?.(extendsSelection(event));
      } else if (event.key === "Escape" && grip.current) end(cancel);
      else return;
      event.preventDefault();
      event.stopPropagation();
    },
    onKeyUp: (event) => event.key in KEY_STEPS && commit(gesture),
    onBlur() {
      wasPointedAt.current = false;
      end(commit);
    },
  };
}

/** Where the pointer is, within the element that handles the event. */
export function pointerPlace(event: Pick<PointerEvent, "clientX" | "clientY" | "currentTarget">): Pixel {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}
