import { IDBObjectStore } from "fake-indexeddb";
import { vi } from "vitest";

/** Refuses every write to the stores whose names match. Returns the way to make room again. */
export function fillStorage(stores = /./) {
  const { put } = IDBObjectStore.prototype;
  const refusing = vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(function (...parts) {
    if (stores.test(this.name)) throw new DOMException("Full", "QuotaExceededError");
    return put.apply(this, parts);
  });
  return () => refusing.mockRestore();
}
