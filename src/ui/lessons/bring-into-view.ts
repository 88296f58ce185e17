/** As a ref, for what appears within a step's text. On a phone it would otherwise lie below the fold, unseen. */
export const bringIntoView = (element: HTMLElement | null): void => element?.scrollIntoView({ block: "nearest" });
