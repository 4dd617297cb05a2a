import type { RefCallback } from "preact";
import { useCallback, useState } from "preact/hooks";
import type { Size } from "../graph/geometry";

/** Tracks the size of the element that is given the returned ref. */
export function useSize(): [Size, RefCallback<Element>] {
  const [size, setSize] = useState({ width: 0, height: 0 });
  const ref = useCallback((element: Element | null) => {
    if (!element) return;
    const observer = new ResizeObserver(() =>
      setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [size, ref];
}
