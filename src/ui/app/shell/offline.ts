import { notify } from "../../foundation/state/notices.ts";

/**
 * Caching starts after this delay, so that it does not compete with the first frame for the network and the processor.
 */
const DELAY_MILLISECONDS = 1500;

/**
 * Registers the service worker that caches the lab for offline use, and offers a reload when a newer version is cached.
 */
export function prepareForOffline(): void {
  // Service workers are unavailable over plain HTTP. The lab then runs without offline support.
  if (!import.meta.env.PROD || !("serviceWorker" in navigator)) return;
  const register = async (): Promise<void> => {
    const registration = await navigator.serviceWorker.register("./sw.js");
    const watchUpdate = (): void => registration.installing?.addEventListener("statechange", () => void offerUpdate());
    registration.addEventListener("updatefound", watchUpdate);
    watchUpdate();
    await offerUpdate();
  };
  setTimeout(() => register().catch(() => undefined), DELAY_MILLISECONDS);
}

/** Offers a reload if the service worker's index.html refers to a different script from the one that is running. */
async function offerUpdate(): Promise<void> {
  if (!navigator.serviceWorker.controller) return;
  const running = document.querySelector("script[type=module]")?.getAttribute("src") ?? "";
  const next = await fetch("./index.html").then(
    (response) => response.text(),
    () => running,
  );
  if (next.includes(running)) return;
  const action = { label: "Reload now", run: () => location.reload() };
  notify({ topic: "update", kind: "info", title: "A new version of Bridge Lab is ready.", action });
}
