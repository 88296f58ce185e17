import { useCallback, useLayoutEffect, useMemo, useState, useSyncExternalStore, type RefObject } from "react";
import type { Size } from "../geometry/camera.ts";

/** An element's size in CSS pixels, kept up with resizing, zooming and moving to another screen. */
export function useSize(element: RefObject<Element | null>): Size {
  const [size, setSize] = useState<Size>({ width: 0, height: 0, pixelRatio: devicePixelRatio });
  useLayoutEffect(() => {
    const { current } = element;
    if (!current) return;
    const measure = (): void => {
      const { width, height } = current.getBoundingClientRect();
      const next = { width, height, pixelRatio: devicePixelRatio };
      setSize((old) => (JSON.stringify(old) === JSON.stringify(next) ? old : next));
    };
    const observer = new ResizeObserver(measure);
    const resolution = matchMedia(`(resolution: ${size.pixelRatio}dppx)`);
    observer.observe(current);
    resolution.addEventListener("change", measure);
    measure();
    return () => {
      observer.disconnect();
      resolution.removeEventListener("change", measure);
    };
  }, [element, size.pixelRatio]);
  return size;
}

export function useMedia(query: string): boolean {
  const list = useMemo(() => matchMedia(query), [query]);
  const subscribe = useCallback(
    (onChange: () => void) => {
      list.addEventListener("change", onChange);
      return () => list.removeEventListener("change", onChange);
    },
    [list],
  );
  return useSyncExternalStore(subscribe, () => list.matches);
}

/** As a ref, for something that appears within a scrolling panel. On a phone it might otherwise lie out of sight. */
export const bringIntoView = (element: HTMLElement | null): void => element?.scrollIntoView({ block: "nearest" });
