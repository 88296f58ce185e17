import { create } from "zustand";
import type { Picture } from "../../../render/renderer.ts";

/** Marks a `.canvas-host` element with the time of the picture that it shows. */
export function registerPicture(host: HTMLElement, picture: Picture): void {
  host.dataset.time = String(picture.frame.time);
}

/**
 * Holds the video's pixel ratio while a video is being recorded, so that the stage is drawn at the video's resolution.
 */
export const useRecording = create<{ pixelRatio?: number }>(() => ({}));
export const setRecording = (pixelRatio?: number): void => useRecording.setState({ pixelRatio });
