import { useEffect, useState } from "preact/hooks";

/** A count that rises to `total` by `step` a frame, so that a long list takes no long task. */
export function useGradually(total: number, step: number, of: object): number {
  const [reached, setReached] = useState({ of, count: step });
  const count = reached.of === of ? reached.count : step;
  useEffect(() => {
    if (count < total) setReached({ of, count: count + step });
  }, [count, total, of]);
  return Math.min(count, total);
}
