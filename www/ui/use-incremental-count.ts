import { useEffect, useState } from "preact/hooks";

/**
 * Counts up to `total` by `step` each frame, so that rendering a long list never blocks the page.
 * It starts again when `resetKey` changes.
 */
export function useIncrementalCount(total: number, step: number, resetKey: object): number {
  const [reached, setReached] = useState({ resetKey, count: step });
  const count = reached.resetKey === resetKey ? reached.count : step;
  useEffect(() => {
    if (count < total) setReached({ resetKey, count: count + step });
  }, [count, total, resetKey]);
  return Math.min(count, total);
}
