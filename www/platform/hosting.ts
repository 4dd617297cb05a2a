// The page's side of the service worker, which gives cross-origin isolation on any host and caches
// the page for offline use.

import { type ReadonlySignal, signal } from "@preact/signals";

/** The page starts without isolation if the service worker takes longer than this. */
const REGISTER_TIMEOUT_MS = 3000;
const RELOADED_KEY = "coterie-reloaded";

export const isAvailableOffline = signal(false);
export const hasNewVersion = signal(false);

/**
 * Allows one reload in a row. Where that cannot be recorded it allows none, since the page could
 * loop.
 */
function mayReload(): boolean {
  try {
    const wasReloaded = sessionStorage.getItem(RELOADED_KEY) !== null;
    if (crossOriginIsolated) sessionStorage.removeItem(RELOADED_KEY);
    else sessionStorage.setItem(RELOADED_KEY, "");
    return !wasReloaded && !crossOriginIsolated;
  } catch {
    return false;
  }
}

async function register(container: ServiceWorkerContainer): Promise<ServiceWorker | null> {
  const script = document.querySelector<HTMLScriptElement>("script[src]")?.src;
  container.onmessage = ({ data: cached }: MessageEvent<{ script: string }>) => {
    isAvailableOffline.value = true;
    hasNewVersion.value = cached.script !== script;
  };
  container.oncontrollerchange = () => container.controller?.postMessage(script);
  if (!(await container.register("service-worker.js"))) return null;
  const { active } = await container.ready;
  active?.postMessage(script);
  return active;
}

/** If the host does not isolate the page, this reloads it once, unless the user has begun work. */
export async function ensureIsolation(isUntouched: ReadonlySignal<boolean>): Promise<void> {
  if (import.meta.env.MODE === "single") return;
  // In some frames, even reading `navigator.serviceWorker` throws.
  const registering = (async () => register(navigator.serviceWorker))().catch(() => null);
  if (!mayReload()) return;
  const isReady = await Promise.race([
    registering,
    new Promise((resolve) => setTimeout(resolve, REGISTER_TIMEOUT_MS)),
  ]);
  if (!isReady || !isUntouched.value) return;
  location.reload();
  await new Promise(() => {});
}
