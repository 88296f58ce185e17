import { useLayoutEffect, useState, type RefObject } from "react";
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
