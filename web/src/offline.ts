// The service worker. It keeps a copy of the page, for when the network is gone or slow.

interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface Fetching extends Lasting {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

/** How long the network may take before the copy is shown, in milliseconds. */
const PATIENCE = 3000;

const page = new URL("./", location.href).href;
const store = caches.open(`atomc ${page}`);

async function fresh(): Promise<Response> {
  const response = await fetch(`${page}index.html`, { cache: "no-cache" });
  if (!response.ok) throw new Error(response.statusText);
  // Some hosts redirect, and a browser shows no copy of a response that says so.
  const whole = new Response(await response.blob(), { headers: { "Content-Type": "text/html; charset=utf-8" } });
  await (await store).put(page, whole.clone());
  return whole;
}

async function freshOrKept(wanted: Promise<Response>): Promise<Response> {
  const kept = await (await store).match(page);
  if (!kept) return wanted;
  return Promise.race([wanted.catch(() => kept), new Promise<Response>((give) => setTimeout(give, PATIENCE, kept))]);
}

addEventListener("install", (event) => (event as Lasting).waitUntil(fresh()));

addEventListener("fetch", (any) => {
  const event = any as Fetching;
  const { origin, pathname } = new URL(event.request.url);
  if (![page, `${page}index.html`].includes(origin + pathname)) return;
  const wanted = fresh();
  event.respondWith(freshOrKept(wanted));
  event.waitUntil(wanted.catch(() => {}));
});

export {};
