// Below the picture: what its colours and marks mean.

import { useComputed } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { keyOf } from "../key";
import { focus, groupOf, isSelected, pointing, toggleGroup } from "../selection";
import { grouping, layout } from "../state";
import { subject } from "../subjects";

const MOST_ENTRIES = 50;

export function Legend({ children }: { children: ComponentChildren }): JSX.Element {
  const colouring = useComputed(() => subject.value?.colouring).value;
  const caption = useComputed(() => {
    const own = subject.value;
    if (!own) return grouping.value ? "Waiting for the engine…" : "";
    if (focus.value) return "Only the selection and its neighbours, which are drawn in close.";
    const apart = own.positions && layout.value?.arrangement?.groups;
    const isOwn = apart === own.groups?.memberships || apart === grouping.value?.memberships;
    const how = apart
      ? [
          isOwn
            ? "Communities are drawn apart."
            : "Nodes stand as they did: Regroup draws these communities apart.",
        ]
      : [];
    const saved =
      own.positions && !layout.value?.arrangement
        ? ["Nodes stand as they were saved, perhaps grouped."]
        : [];
    return [...saved, ...how, ...keyOf(own)].join(" ") || "Drag to pan, scroll to zoom.";
  }).value;
  return (
    <>
      {colouring && (
        <ul class="legend" aria-label={`Legend of ${colouring.title}`}>
          {colouring.entries.slice(0, MOST_ENTRIES).map(({ label, size, colour }, at) => (
            <li key={at}>
              <button
                type="button"
                aria-pressed={isSelected(colouring, at)}
                onClick={() => toggleGroup(colouring, at)}
                {...pointing(() => groupOf(colouring, at))}
              >
                <span class="swatch" style={{ background: colour }} /> {label}{" "}
                <span class="hint">{size.toLocaleString("en")}</span>
              </button>
            </li>
          ))}
          {colouring.entries.length > MOST_ENTRIES && <li class="hint">and smaller ones</li>}
        </ul>
      )}
      <div class="row footer">
        <p class="hint caption">{caption}</p>
        {children}
      </div>
    </>
  );
}
