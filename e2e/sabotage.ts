/** Ways to break the page's own resources from outside, as a driver or the system might. */

export const watchDevices = (page) =>
  page.addInitScript(() => {
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = async function (...options) {
      return (window.latestDevice = await requestDevice.apply(this, options));
    };
  });

export const loseDevice = (page) => page.evaluate(() => window.latestDevice.destroy());
