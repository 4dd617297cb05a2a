// The page's side of the service worker, which isolates it on any host and keeps it for offline.

import { signal } from "@preact/signals";
import { activity, data } from "./state";

/** So long may the start wait for the worker. */
const PATIENCE_MS = 3000;
const RELOADED = "coterie-reloaded";

export const isKeptOffline = signal(false);
export const hasNewVersion = signal(false);

/** Whether this is the first reload in a row. Where that cannot be noted, none is risked. */
function mayReload(): boolean {
  try {
    const wasReloaded = sessionStorage.getItem(RELOADED) !== null;
    if (crossOriginIsolated) sessionStorage.removeItem(RELOADED);
    else sessionStorage.setItem(RELOADED, "");
    return !wasReloaded && !crossOriginIsolated;
  } catch {
    return false;
  }
}

async function register(container: ServiceWorkerContainer): Promise<ServiceWorker | null> {
  const script = document.querySelector<HTMLScriptElement>("script[src]")?.src;
  container.onmessage = ({ data: kept }: MessageEvent<{ script: string }>) => {
    isKeptOffline.value = true;
    hasNewVersion.value = kept.script !== script;
  };
  container.oncontrollerchange = () => container.controller?.postMessage(script);
  if (!(await container.register("service-worker.js"))) return null;
  const { active } = await container.ready;
  active?.postMessage(script);
  return active;
}

/** Where the host does not isolate the page, it reloads once, unless the user has begun. */
export async function isolate(): Promise<void> {
  if (import.meta.env.MODE === "single") return;
  // Even asking for it throws in some frames.
  const registering = (async () => register(navigator.serviceWorker))().catch(() => null);
  if (!mayReload()) return;
  const isReady = await Promise.race([
    registering,
    new Promise((done) => setTimeout(done, PATIENCE_MS)),
  ]);
  if (!isReady || data.value || activity.value.kind !== "idle") return;
  location.reload();
  await new Promise(() => {});
}
