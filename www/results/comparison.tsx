// Compares the shown run with another, or with the ground truth. The stage shows the two side by
// side.

import { effect, untracked } from "@preact/signals";
import type { JSX } from "preact";
import { includesNode } from "../graph/memberships";
import { select, selection } from "../picture/selection";
import { comparedWith } from "../runs/records";
import { engine } from "../tasks/engine";
import { engineQuery } from "../tasks/query";
import { counted, twoDecimals } from "../ui/format";
import { comparedGroups, comparedId, comparisonOptions } from "./compared";
import { FlowDiagram } from "./flow-diagram";
import { shownGroups } from "./groups";

const SHOWN_SCORES = ["f1", "nmi", "ari"];

let lastPair: string | undefined;
const comparison = engineQuery((signal) => {
  const left = comparedGroups.value;
  const right = shownGroups.value;
  const query = left && right && engine.ask("flows", [left.memberships, right.memberships], signal);
  if (!query || !left || !right) return undefined;
  // A node that one of the runs did not see has not been placed differently.
  const isInBoth = (node: number): boolean =>
    !includesNode(left.outOfScope, node) && !includesNode(right.outOfScope, node);
  return query.then((flows) => ({
    flows: { ...flows, moved: flows.moved.filter(isInBoth) },
    left,
    right,
  }));
});

effect(() => {
  // The pair is undefined while the drawer lists the selected nodes, which must stay selected.
  const pair =
    comparedGroups.value && shownGroups.value && `${comparedId.value} ${shownGroups.value.title}`;
  if (pair && pair !== lastPair && selection.peek()?.isFromComparison)
    untracked(() => select(undefined));
  lastPair = pair ?? lastPair;
});

export function Comparison(): JSX.Element {
  if (!shownGroups.value || comparisonOptions.value.length === 0) {
    return (
      <p class="hint">
        There is nothing to compare with yet. Run another method, change a setting, or choose a
        ground truth.
      </p>
    );
  }
  const { moved, scores = [] } = comparison.value?.flows ?? {};
  const pick = (value: string): void => {
    comparedWith.value = value === "truth" ? value : Number(value);
  };
  return (
    <>
      <div class="row parts">
        <label class="row">
          Compare with
          <select value={comparedId.value} onChange={(event) => pick(event.currentTarget.value)}>
            {comparisonOptions.value.map(({ id, title }) => (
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
              select({ title: "Placed differently", nodes: moved, isFromComparison: true })
            }
          >
            {counted(moved.length, "node is", "nodes are")} placed differently
          </button>
        )}
        {scores
          .filter(({ id }) => SHOWN_SCORES.includes(id))
          .map(({ id, title, help, value }) => (
            <span key={id} title={help}>
              {title} <b>{twoDecimals(value)}</b>
            </span>
          ))}
      </div>
      {[comparedGroups.value, shownGroups.value].some((side) =>
        side?.memberships.shares.some((share) => share < 1),
      ) && (
        <p class="hint">
          A node in several communities counts in its strongest; of equals, the largest.
        </p>
      )}
      {[comparedGroups.value, shownGroups.value].some((side) => side?.outOfScope?.length) && (
        <p class="hint">These scores are over all nodes, also those that are out of scope.</p>
      )}
      {comparison.value ? (
        <FlowDiagram {...comparison.value} />
      ) : (
        <p class="hint">Waiting for the engine…</p>
      )}
    </>
  );
}
