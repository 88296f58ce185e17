/** The build puts the manual beside the lab. Naming the file makes this work on a host that has no index pages. */
export const MANUAL = "manual/index.html";
export const HOSTING = "manual/teaching.html#hosting";

/** In a tab of its own, so that the lab goes on running. */
export const openManual = (): void => void open(MANUAL);
