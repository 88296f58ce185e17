/** Passes a share on only once it has grown by a hundredth. Each report from a worker is a message, and a new render. */
export function inHundredths(onProgress?: (share: number) => void): (share: number) => void {
  let reported = 0;
  return (share) => {
    if (share >= reported + 0.01) onProgress?.((reported = share));
  };
}
