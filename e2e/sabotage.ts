/** Ways to break the page's own resources from outside, as a driver or the system might. */

export const watchDevices = (page) =>
  page.addInitScript(() => {
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = async function (...options) {
      return (window.latestDevice = await requestDevice.apply(this, options));
    };
  });

export const loseDevice = (page) => page.evaluate(() => window.latestDevice.destroy());

/** Counts live GPU resources, workers, submissions and animation frames in `window.live`. */
export const countResources = (page) =>
  page.addInitScript(() => {
    const live = (window.live = { resources: new Set(), workers: new Set(), work: 0 });
    const after = (owner, name, note) => {
      const original = owner?.[name];
      if (!original) return;
      owner[name] = function (...parts) {
        const result = original.apply(this, parts);
        note(this, result);
        return result;
      };
    };
    for (const [make, Kind] of [
      ["createBuffer", window.GPUBuffer],
      ["createTexture", window.GPUTexture],
    ]) {
      after(window.GPUDevice?.prototype, make, (_, made) => live.resources.add(made));
      after(Kind?.prototype, "destroy", (resource) => live.resources.delete(resource));
    }
    after(window.GPUQueue?.prototype, "submit", () => live.work++);
    after(window, "requestAnimationFrame", () => live.work++);
    after(Worker.prototype, "postMessage", (worker) => worker.ended || (live.workers.add(worker), live.work++));
    after(Worker.prototype, "terminate", (worker) => live.workers.delete(Object.assign(worker, { ended: true })));
  });

/** An uncaught exception inside each of the page's workers. */
export const crashWorkers = (page) =>
  Promise.all(
    page.workers().map((worker) =>
      worker.evaluate(
        () =>
          void setTimeout(() => {
            throw new Error("Sabotage");
          }),
      ),
    ),
  );

/** How much work `countResources` sees in this time. */
export const workWithin = (page, milliseconds) =>
  page.evaluate(async (wait) => {
    const before = window.live.work;
    await new Promise((resolve) => setTimeout(resolve, wait));
    return window.live.work - before;
  }, milliseconds);

/** A headless page is never hidden, so this only says that it is. */
export const setHidden = (page, value) =>
  page.evaluate((hidden) => {
    Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, value);

/** Ends each of the page's workers without any error or event, as a system that is short of memory might. */
export const killWorkers = (page) =>
  Promise.all(
    page
      .workers()
      .map((worker) =>
        Promise.all([
          new Promise((resolve) => worker.on("close", resolve)),
          worker.evaluate(() => void setTimeout(() => self.close())),
        ]),
      ),
  );
