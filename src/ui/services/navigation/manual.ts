/**
 * The build puts the manual beside the lab. The URL names index.html because some hosts do not serve directory indexes.
 */
export const MANUAL = "manual/index.html";
export const HOSTING = "manual/teaching.html#hosting";

/** Opens the manual in a new browser tab, so that the lab keeps running. */
export const openManual = (): void => void open(MANUAL);
