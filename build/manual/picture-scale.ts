/** Pixels of a picture per pixel of the page, which keeps the lab's small print legible on a dense screen. */
export const PICTURE_SCALE = 1.5;
