/**
 * Keeps the lab for use offline, and makes updates atomic: a page is always of one version whose files are all stored.
 * Once a new version is whole, it is what the next load gets. Open tabs keep their own version's files. (Workbox's
 * precache deletes those when it takes over, which is why it is not used.)
 */

import { fingerprint } from "../formats/fingerprint.ts";
import { servedFileIn, withServedFile } from "../formats/served-file.ts";

interface WorkerEvent {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

/** The part of a service worker's scope that is used here. TypeScript's own types for it clash with the page's. */
declare const self: {
  /** The build writes the list of its files here. */
  readonly __WB_MANIFEST: readonly { readonly url: string }[];
  readonly registration: ServiceWorkerRegistration;
  readonly clients: {
    claim(): Promise<void>;
    matchAll(options: { includeUncontrolled: boolean }): Promise<readonly { readonly url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate" | "fetch", listener: (event: WorkerEvent) => void): void;
};

const FILES = self.__WB_MANIFEST;
const { scope } = self.registration;
const PAGE = `${scope}index.html`;
const CACHE = `bridge-lab-${fingerprint(FILES)}-${scope}`;
/** An entry that a cache gets once it is whole. It holds the time. */
const SEAL = `${scope}stored-at`;
/** On a network slower than this, the stored page opens without it. */
const PATIENCE_MILLISECONDS = 3000;

self.addEventListener("install", (event) => event.waitUntil(storeThisVersion().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const [address] = request.url.split(/[?#]/);
  if (request.method !== "GET" || !address.startsWith(scope)) return;
  if (request.mode !== "navigate" && address === PAGE)
    return event.respondWith(newestPage().then((page) => page ?? fetch(request)));
  if (request.mode !== "navigate") return event.respondWith(storedFile(request));
  if (address !== scope && address !== PAGE) return;
  event.waitUntil(dropUnusedVersions());
  event.respondWith(labPage(request));
});

/** If this fails, the version before stays in charge, and the browser tries again at the next load. */
async function storeThisVersion(): Promise<void> {
  const cache = await caches.open(CACHE);
  // The build lists the icon twice, which `addAll` refuses.
  const urls = new Set(FILES.map(({ url }) => url));
  await cache.addAll([...urls].map((url) => new Request(scope + url, { cache: "no-cache" })));
  const named = (await (await cache.match(PAGE))?.text())?.match(/(?<="\.\/)assets\/[^"]+/g) ?? [];
  if (!named.every((name) => urls.has(name)))
    throw new Error("The host's page and its files are of different versions, as they are during an upload.");
  await cache.put(SEAL, Response.json(Date.now()));
}

/** It need not be this worker's own: in spite of `skipWaiting`, Chromium may keep a new worker waiting for minutes. */
async function newestPage(): Promise<Response | undefined> {
  let newest = { cacheName: CACHE, time: 0 };
  for (const cacheName of await caches.keys()) {
    const time = Number(await (await caches.match(SEAL, { cacheName }))?.text());
    if (time > newest.time) newest = { cacheName, time };
  }
  return caches.match(PAGE, { cacheName: newest.cacheName, ignoreVary: true });
}

/** A script's name holds a hash of its contents, so a copy from any version is the right one. */
async function storedFile(request: Request): Promise<Response> {
  const own = await caches.match(request, { cacheName: CACHE, ignoreVary: true });
  return own ?? (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

/** The stored page. The network is asked only for the file of `bridge-lab FILE`, and whether the lab is still there. */
async function labPage(request: Request): Promise<Response> {
  const fetching = fetch(request);
  const timeout = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS));
  const fresh = await Promise.race([fetching, timeout]).catch(() => undefined);
  const stored = await newestPage();
  if (!stored) return fetching;
  const text = await fresh
    ?.clone()
    .text()
    .catch(() => undefined);
  // A sign-in page, a redirect, or another program on the same port.
  if (fresh && fresh.status < 500 && text?.includes("<title>Bridge Lab") === false) return fresh;
  const page = withServedFile(await stored.text(), text && servedFileIn(text));
  const headers = new Headers(stored.headers);
  headers.delete("Content-Length");
  return new Response(page, { headers });
}

/** With no tab open, nothing runs an earlier version. A later one may be filling its cache, though. */
async function dropUnusedVersions(): Promise<void> {
  const tabs = await self.clients.matchAll({ includeUncontrolled: true });
  if (tabs.some(({ url }) => url.startsWith(scope))) return;
  const names = await caches.keys();
  const earlier = names.slice(0, Math.max(names.indexOf(CACHE), 0));
  // Release 0.1.0 kept its files under Workbox's name.
  const isOurs = (name: string): boolean => /^(bridge-lab|workbox-precache)-/.test(name) && name.endsWith(scope);
  await Promise.all(earlier.filter(isOurs).map((name) => caches.delete(name)));
}
