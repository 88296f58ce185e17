import type { Picture } from "../../render/renderer.ts";

/** A plate is an element of class `plate` that holds a painted canvas. Export paints each again, larger. */
const pictures = new WeakMap<Element, Picture>();

export function registerPlate(plate: HTMLElement, picture: Picture): void {
  pictures.set(plate, picture);
  plate.dataset.time = String(picture.frame.time);
}

export const pictureOn = (plate: Element): Picture | undefined => pictures.get(plate);
