import { notify } from "../../foundation/state/notices.ts";

/** Long enough that the first picture has the network and the processor to itself. */
const DELAY_MILLISECONDS = 1500;

/** Stores the whole lab for use offline. When a newer version has been stored, it offers a reload. */
export function prepareForOffline(): void {
  // Plain http has no service workers, and the lab runs without one.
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

/** The service worker answers with the page that a reload would get. */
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
