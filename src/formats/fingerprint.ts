/**
 * A short hash of a JSON value: two 32-bit FNV-1a hashes with different multipliers. It is not cryptographically
 * secure. The browser's own hash functions are not used, because they are unavailable over plain http.
 */
export function fingerprint(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const hash = (multiplier: number): string => {
    let state = 0x811c9dc5;
    for (let i = 0; i < text.length; i++) state = Math.imul(state ^ text.charCodeAt(i), multiplier);
    return (state >>> 0).toString(16).padStart(8, "0");
  };
  return hash(0x01000193) + hash(0x5bd1e995);
}
