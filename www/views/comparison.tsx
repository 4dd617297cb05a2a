// The shown run against another, or against the ground truth. The stage shows the two side by side.

import { effect, untracked } from "@preact/signals";
import type { JSX } from "preact";
import { counted, twoPlaces } from "../format";
import { select, selection } from "../selection";
import { groups, rival, rivalId, rivals } from "../subjects";
import { answered, engine } from "../tasks";
import { comparedWith } from "../viewing";
import { Flow } from "./flow";

const SHOWN = ["f1", "nmi", "ari"];

let lastPair: string | undefined;
const compared = answered((signal) => {
  const [left, right] = [rival.value, groups.value];
  const asked = left && right && engine.ask("flows", [left.memberships, right.memberships], signal);
  return asked && left && right && asked.then((flows) => ({ flows, left, right }));
});

effect(() => {
  // It is undefined while the drawer shows the selected nodes.
  const pair = rival.value && groups.value && `${rivalId.value} ${groups.value.title}`;
  if (pair && pair !== lastPair && selection.peek()?.isOfComparison)
    untracked(() => select(undefined));
  lastPair = pair ?? lastPair;
});

export function Comparison(): JSX.Element {
  if (!groups.value || rivals.value.length === 0) {
    return (
      <p class="hint">
        There is nothing to compare with yet. Run another method, change a setting, or choose a
        ground truth.
      </p>
    );
  }
  const { moved, scores = [] } = compared.value?.flows ?? {};
  const pick = (value: string): void => {
    comparedWith.value = value === "truth" ? value : Number(value);
  };
  return (
    <>
      <div class="row parts">
        <label class="row">
          Compare with
          <select value={rivalId.value} onChange={(event) => pick(event.currentTarget.value)}>
            {rivals.value.map(({ id, title }) => (
              <option key={id} value={id}>
                {title}
              </option>
            ))}
          </select>
        </label>
        {moved && (
          <button
            type="button"
            class="link"
            onClick={() =>
              select({ title: "Placed differently", nodes: moved, isOfComparison: true })
            }
          >
            {counted(moved.length, "node is", "nodes are")} placed differently
          </button>
        )}
        {scores
          .filter(({ id }) => SHOWN.includes(id))
          .map(({ id, title, help, value }) => (
            <span key={id} title={help}>
              {title} <b>{twoPlaces(value)}</b>
            </span>
          ))}
      </div>
      {[rival.value, groups.value].some((each) =>
        each?.memberships.shares.some((share) => share < 1),
      ) && (
        <p class="hint">
          A node in several communities counts in its strongest; of equals, the largest.
        </p>
      )}
      {compared.value ? <Flow {...compared.value} /> : <p class="hint">Waiting for the engine…</p>}
    </>
  );
}
