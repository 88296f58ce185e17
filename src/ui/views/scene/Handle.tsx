import type { CSSProperties, ReactNode } from "react";
import type { Control } from "../../../teaching/lesson.ts";
import { useDrag, type DragOptions } from "../../foundation/controls/use-drag.ts";
import type { Pixel } from "../../foundation/geometry/plane.ts";
import { useAllowed } from "../../foundation/state/lesson.ts";
import { useScene } from "./scene.ts";

interface HandleProps extends DragOptions {
  /** The handle's accessible name, which includes its value. */
  readonly label: string;
  readonly className?: string;
  readonly style?: CSSProperties;
  readonly selected?: boolean;
  /** The lesson control that the handle belongs to. While a lesson locks it, the handle is drawn but cannot be used. */
  readonly control?: Control;
  /** The handle's shape, drawn around the origin. */
  readonly children: ReactNode;
}

/** If there are more guide points than this, only the selected and active ones are drawn large and labelled. */
export const MAX_LABELLED = 32;

export const translate = ({ x, y }: Pixel): string => `translate(${x.toFixed(2)} ${y.toFixed(2)})`;

export const Handle = (props: HandleProps): ReactNode => <PlainHandle editable={useScene().editable} {...props} />;

/** A handle that does not subscribe to the scene, so that moving one handle does not re-render hundreds of others. */
export function PlainHandle({
  editable,
  label,
  className = "",
  style,
  selected,
  control,
  children,
  ...options
}: HandleProps & { readonly editable: boolean }): ReactNode {
  const allowed = useAllowed();
  const locked = control && !allowed(control);
  const behaviour = useDrag(options);
  const look = { transform: translate(options.at), style };
  if (!editable || locked)
    return (
      <g className={className} {...look}>
        {children}
      </g>
    );
  return (
    <g
      className={`handle ${className}`}

      aria-label={label}
      aria-pressed={selected}

      {...look}
      {...behaviour}
      onKeyUpCapture={() => announce(label)}
    >
      <circle className="reach" r={13} />
      {children}
    </g>
  );
}

/** Whether the event's target is a handle or a drawing tool, rather than the stage's background. */
export const isOnHandle = ({ target }: Pick<Event, "target">): boolean =>
  target instanceof Element && target.closest(".handle, .sketch") !== null;

/** Says something to a screen reader, which may not notice that the focused handle's name has changed. */
export function announce(text: string): void {
  const region = document.getElementById("announcer");
  if (region && region.textContent !== text) region.textContent = text;
}
