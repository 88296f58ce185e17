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
