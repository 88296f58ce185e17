/** Long enough that the first picture has the network and the processor to itself. */
const DELAY_MILLISECONDS = 1500;

/** Stores the whole lab for use offline. A newer version waits until every tab is closed, so nothing reloads over work. */
export function prepareForOffline(): void {
  // Plain http has no service workers, and the lab runs without one.
  if (import.meta.env.PROD)
    setTimeout(() => navigator.serviceWorker?.register("./sw.js").catch(() => undefined), DELAY_MILLISECONDS);
}
