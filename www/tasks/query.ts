import { effect, type ReadonlySignal, signal } from "@preact/signals";
import { activity, reportFailure } from "./activity";

/**
 * Returns a signal of the engine's answer to `ask`, which is asked again whenever a signal that it
 * reads changes. Meanwhile the answer is undefined, unless `keepPrevious` is set.
 */
export function engineQuery<T>(
  ask: (signal: AbortSignal) => Promise<T> | undefined | false,
  { keepPrevious = false } = {},
): ReadonlySignal<T | undefined> {
  const answer = signal<T | undefined>(undefined);
  effect(() => {
    const controller = new AbortController();
    const pending = ask(controller.signal);
    if (!pending || !keepPrevious) answer.value = undefined;
    if (!pending) return;
    pending.then(
      (value) => {
        if (!controller.signal.aborted) answer.value = value;
      },
      (error) => {
        if (!controller.signal.aborted && activity.value.kind !== "working") reportFailure(error);
      },
    );
    return () => controller.abort();
  });
  return answer;
}
