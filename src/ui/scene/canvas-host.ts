import type { Picture } from "../../render/renderer.ts";

/** A host is an element of class `host` that holds a painted canvas. Export paints each again, larger. */
const pictures = new WeakMap<Element, Picture>();

export function registerPicture(host: HTMLElement, picture: Picture): void {
  pictures.set(host, picture);
  host.dataset.time = String(picture.frame.time);
}

export const pictureOn = (host: Element): Picture | undefined => pictures.get(host);
