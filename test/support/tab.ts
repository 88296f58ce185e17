import { fileURLToPath } from "node:url";
import { expose } from "comlink";
import { Window } from "happy-dom";
import { onTestFinished, vi } from "vitest";

const MODULES = [
  "state/clock.ts",
  "state/document.ts",
  "state/notices.ts",
  "state/open-problem.ts",
  "state/pinning.ts",
  "state/view.ts",
  "state/visit.ts",
  "files/saved-work.ts",
  "visits/address.ts",
  "visits/lesson-navigation.ts",
  "visits/lesson-progress.ts",
  "visits/setup.ts",
  "visits/visiting.ts",
  "import/import-file.ts",
  "presets/open-preset.ts",
  "shell/start.ts",
];

/**
 * Starts the lab as a new tab would, but with no browser and nothing rendered, and returns its stores and actions.
 * `storage` is what localStorage holds, and outlives the tab. Timers are fake: `settle` lets the pending ones fire.
 */
export async function openTab({ storage = new Map(), address = "http://lab.test/", historyState = null } = {}) {
  vi.resetModules();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  vi.clearAllTimers();
  onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());

  const window = new Window({ url: address, settings: { device: { prefersReducedMotion: "reduce" } } });
  window.history.replaceState(historyState, "", address);
  const workers = fakeWorkers();
  const globals = {
    ...{ document: window.document, location: window.location, history: window.history },
    ...{ navigator: {}, isSecureContext: true, Worker: workers.Worker },
    matchMedia: (query) => window.matchMedia(query),
    addEventListener: (...parts) => window.addEventListener(...parts),
    requestAnimationFrame: () => 1,
    cancelAnimationFrame: () => undefined,
    localStorage: { getItem: (key) => storage.get(key) ?? null, setItem: (key, text) => storage.set(key, text) },
  };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);

  const lab = {};
  for (const path of MODULES) Object.assign(lab, await import(/* @vite-ignore */ `../../src/ui/${path}`));
  await lab.startLab();

  const fire = (type, fields) => window.dispatchEvent(Object.assign(new window.Event(type), fields));
  return {
    ...lab,
    storage,
    fire,
    view: () => lab.useView.getState(),
    notices: () => lab.useNotices.getState().notices,
    async settle() {
      await vi.advanceTimersByTimeAsync(1000);
      await workers.idle();
    },
    reload() {
      fire("pagehide");
      return openTab({ storage, address: window.location.href, historyState: window.history.state });
    },
  };
}

/** Runs each worker's real entry file in this thread, behind a message channel, so that arguments are still cloned. */
function fakeWorkers() {
  const apis = new Map();
  let [served, unanswered] = [undefined, 0];
  vi.doMock("../../src/workers/serve.ts", () => ({ serve: (api) => (served = api) }));

  function Worker(url) {
    const { port1, port2 } = new MessageChannel();
    onTestFinished(() => port1.close());
    if (!apis.has(url.href))
      apis.set(
        url.href,
        import(/* @vite-ignore */ fileURLToPath(url)).then(() => served),
      );
    void apis.get(url.href).then((api) => expose(api, port2));
    port1.addEventListener("message", () => unanswered--);
    this.addEventListener = (...parts) => port1.addEventListener(...parts);
    this.removeEventListener = (...parts) => port1.removeEventListener(...parts);
    this.postMessage = (...parts) => (unanswered++, port1.postMessage(...parts));
    this.terminate = () => port1.close();
  }

  async function idle() {
    do await new Promise((resolve) => setImmediate(resolve));
    while (unanswered > 0);
  }
  return { Worker, idle };
}
