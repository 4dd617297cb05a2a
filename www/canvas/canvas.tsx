import type { ReadonlySignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { pending } from "../arranging";
import { counted } from "../format";
import type { Subject } from "../key";
import { attachGestures } from "./gestures";
import { KEY_HELP, onKey } from "./keys";
import { Surface } from "./surface";
import { Tooltip } from "./tooltip";

function description(subject: Subject | undefined): string {
  if (!subject) return "The picture, not drawn yet";
  const kind = subject.matrix
    ? "The adjacency matrix"
    : subject.overview
      ? "The communities"
      : "A map";
  const found = subject.groups ? `, in ${counted(subject.groups.entries.length, "group")}` : "";
  return `${kind} of ${counted(subject.graph.degrees.length, "node")}${found}`;
}

export function Canvas({
  subject,
  title,
}: {
  subject: ReadonlySignal<Subject | undefined>;
  title?: string;
}): JSX.Element {
  const [canvas, help] = [useRef<HTMLCanvasElement>(null), useId()];
  const [surface, setSurface] = useState<Surface>();
  useLayoutEffect(() => {
    if (!canvas.current) return;
    const next = new Surface(canvas.current, subject);
    attachGestures(next);
    setSurface(next);
    return () => next.closing.abort();
  }, [subject]);

  const [hover, scene] = [surface?.hover.value, surface?.scene.peek()];
  return (
    <div class="canvas">
      {title && <h2>{title}</h2>}
      <div>
        {/* biome-ignore lint/a11y/noInteractiveElementToNoninteractiveRole: it takes its own keys. */}
        <canvas
          ref={canvas}
          role="application"
          tabIndex={0}
          class={hover ? "pointing" : undefined}
          aria-label={description(subject.value)}
          aria-describedby={help}
          aria-busy={pending.value !== undefined || (surface?.isBehind.value ?? true)}
          onKeyDown={(event) => onKey(event, surface?.scene.peek())}
        />
        <p id={help} class="hint key-help">
          {KEY_HELP}
        </p>
        {hover && scene && <Tooltip key={hover.node} target={hover} picture={scene.picture} />}
      </div>
    </div>
  );
}
