import { useCallback, useLayoutEffect, useMemo, useState, useSyncExternalStore, type RefObject } from "react";
import type { Size } from "../geometry/camera.ts";

/**
 * An element's size in CSS pixels. It is updated on resizing, on zooming, and when the window moves to another screen.
 */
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

/**
 * Use this as the `ref` of an element that appears in a scrolling panel. On a phone the element might otherwise appear
 * outside the visible area.
 */
export const bringIntoView = (element: HTMLElement | null): void => element?.scrollIntoView({ block: "nearest" });
