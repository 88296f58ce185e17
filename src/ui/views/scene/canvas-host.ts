import type { Run } from "../../../render/frame.ts";
import type { Picture } from "../../../render/renderer.ts";

/** The picture that each `.canvas-host` element shows, so that an export can render it again at another size. */
const pictures = new WeakMap<Element, Picture>();
/** The run that each should show. After an edit, its picture is of another until the new one is drawn. */
const runs = new WeakMap<Element, Run>();

const PATIENCE_MILLISECONDS = 5000;

export const expectRun = (host: Element, run: Run): void => void runs.set(host, run);

export function registerPicture(host: HTMLElement, picture: Picture): void {
  pictures.set(host, picture);
  host.dataset.time = String(picture.frame.time);
}

/** The host's picture, as soon as it is of the present problem. */
export async function upToDatePicture(host: Element, signal: AbortSignal): Promise<Picture> {
  for (const deadline = performance.now() + PATIENCE_MILLISECONDS; performance.now() < deadline;) {
    signal.throwIfAborted();
    const picture = pictures.get(host);
    if (picture && picture.run === runs.get(host)) return picture;
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  throw new Error("The picture of this problem is not finished. Wait for it to appear, and try again.");
}
