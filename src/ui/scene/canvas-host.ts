import type { Picture } from "../../render/renderer.ts";

/** The picture that each `.canvas-host` element shows, so that an export can render it again at another size. */
const pictures = new WeakMap<Element, Picture>();

export function registerPicture(host: HTMLElement, picture: Picture): void {
  pictures.set(host, picture);
  host.dataset.time = String(picture.frame.time);
}

export const pictureOn = (host: Element): Picture | undefined => pictures.get(host);
