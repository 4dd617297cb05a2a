// The method, its parameters, the seed, the threads and the scope, as the form and the URL have
// them.

import { computed, effect, signal } from "@preact/signals";
import { MAX_THREADS } from "../engine/client";
import { registry } from "../engine/registry";
import { parseFragment, type Settings } from "../platform/fragment";
import { requestedThreads } from "../tasks/engine";
import { parseWholeNumber } from "./request";

export const settings = signal(parseFragment().settings);

export const currentMethod = computed(() => {
  const methods = registry.methods;
  return methods.find(({ id }) => id === (settings.value.method?.toLowerCase() ?? methods[0]?.id));
});

export function replaceSettings(next: Settings): void {
  settings.value = Object.fromEntries(Object.entries(next).filter(([, value]) => value !== ""));
}

// The engine lies below the settings, so it is told the number of threads instead of reading it.
effect(() => {
  requestedThreads.value = parseWholeNumber(settings.value.threads, 1, MAX_THREADS);
});
