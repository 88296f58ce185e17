/**
 * The service worker, which stores the lab for offline use and makes updates atomic. A page always belongs to one
 * version whose files are all stored. Once a new version is completely stored, the next page load uses it, while open
 * tabs keep the files of their own version. Workbox's precache is not used, because it deletes those older files when
 * it takes over.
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
/**
 * The address of a marker entry, which is added to a cache once all its files are stored. The entry holds the time at
 * which that happened.
 */
const COMPLETION_MARKER = `${scope}stored-at`;
/** If the network takes longer than this to answer, the stored page opens without waiting for it. */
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

/**
 * Stores all files of this version. If that fails, the previous version stays active, and the browser tries again at
 * the next page load.
 */
async function storeThisVersion(): Promise<void> {
  const cache = await caches.open(CACHE);
  // The build lists the icon twice, which `addAll` refuses.
  const urls = new Set(FILES.map(({ url }) => url));
  await cache.addAll([...urls].map((url) => new Request(scope + url, { cache: "no-cache" })));
  const named = (await (await cache.match(PAGE))?.text())?.match(/(?<="\.\/)assets\/[^"]+/g) ?? [];
  if (!named.every((name) => urls.has(name)))
    throw new Error("The host's page and its files are of different versions, as they are during an upload.");
  await cache.put(COMPLETION_MARKER, Response.json(Date.now()));
}

/**
 * The page of the newest completely stored version. That may be newer than this service worker, because Chromium can
 * keep a new service worker waiting for minutes in spite of `skipWaiting`.
 */
async function newestPage(): Promise<Response | undefined> {
  let newest = { cacheName: CACHE, time: 0 };
  for (const cacheName of await caches.keys()) {
    const time = Number(await (await caches.match(COMPLETION_MARKER, { cacheName }))?.text());
    if (time > newest.time) newest = { cacheName, time };
  }
  return caches.match(PAGE, { cacheName: newest.cacheName, ignoreVary: true });
}

/**
 * Looks for a file in this version's cache, then in any cache, and then on the network. A script's name contains a hash
 * of its contents, so a copy from any version is correct.
 */
async function storedFile(request: Request): Promise<Response> {
  const own = await caches.match(request, { cacheName: CACHE, ignoreVary: true });
  return own ?? (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

/**
 * Answers a navigation with the stored page. The network is still asked, for two reasons: to get the problem file that
 * `bridge-lab FILE` embeds in the page, and to check that this address still serves the lab.
 */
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
  // If the server sent something other than the lab, pass that on. It may be a sign-in page, a redirect, or another
  // program on the same port.
  if (fresh && fresh.status < 500 && text?.includes("<title>Bridge Lab") === false) return fresh;
  const page = withServedFile(await stored.text(), text && servedFileIn(text));
  const headers = new Headers(stored.headers);
  headers.delete("Content-Length");
  return new Response(page, { headers });
}

/**
 * Deletes the caches of earlier versions, but only if no tab is open that could still use them. The caches of later
 * versions are kept, because they may be in the middle of installing.
 */
async function dropUnusedVersions(): Promise<void> {
  const tabs = await self.clients.matchAll({ includeUncontrolled: true });
  if (tabs.some(({ url }) => url.startsWith(scope))) return;
  const names = await caches.keys();
  const earlier = names.slice(0, Math.max(names.indexOf(CACHE), 0));
  // Release 0.1.0 kept its files under Workbox's name.
  const isOurs = (name: string): boolean => /^(bridge-lab|workbox-precache)-/.test(name) && name.endsWith(scope);
  await Promise.all(earlier.filter(isOurs).map((name) => caches.delete(name)));
}
