import { useRef, type ComponentProps } from "react";
import type { EditSession } from "./use-number-drafts.ts";

/** Event handlers for a range input that make each drag of the slider one undo step. Escape cancels the drag. */
export function useSliding(session: EditSession<number>): ComponentProps<"input"> {
  const held = useRef<"pointer" | "key" | "abandoned" | null>(null);
  const slidTo = useRef<number>(null);
  const release = (finish: () => void): void => {
    held.current = null;
    finish();
  };
  return {
    onChange({ target }) {
      // Releasing the mouse fires one more change with the same value. Ignore it: rotating a matrix to the same angle
      // again would round differently, and add a second undo step.
      const isRepeat = !held.current && target.valueAsNumber === slidTo.current;
      slidTo.current = held.current === "pointer" ? target.valueAsNumber : null;
      if (isRepeat) return;
      if (held.current !== "abandoned") session.show(target.valueAsNumber);
      // Commit at once if nothing is held. On a touch screen the last change arrives after the release, and a screen
      // reader changes the value without any press.
      if (!held.current) session.keep();
    },
    onPointerDown() {
      held.current = "pointer";
      slidTo.current = null;
    },
    onPointerUp: () => release(session.keep),
    onPointerCancel: () => release(session.revert),
    onKeyDown(event) {
      held.current ??= "key";
      if (event.key !== "Escape" || held.current !== "pointer") return;
      // Otherwise Escape would also clear the selection, which would remove this slider from the panel.
      event.preventDefault();
      held.current = "abandoned";
      session.revert();
    },
    onKeyUp: () => held.current === "key" && release(session.keep),
    onBlur: () => release(session.keep),
  };
}
