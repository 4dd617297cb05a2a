// What the canvases draw, put together from the state and from the engine's answers.

import { computed, type ReadonlySignal } from "@preact/signals";
import type { Colouring } from "coterie-wasm";
import { steadyPositions } from "./arranging";
import type { Grouping } from "./engine/types";
import { counted } from "./format";
import type { PictureContent } from "./key";
import { paletteColour, rampColour } from "./paint/palette";
import type { Groups } from "./paint/picture";
import { boundsOf } from "./paint/scene";
import { playedGroups } from "./playing";
import { runTitle } from "./runs";
import { focusLayout, highlight, selectedNode } from "./selection";
import { data, hasNoStructure, layout, runs, shownGrouping, shownPart, shownRun } from "./state";
import { engine, engineQuery } from "./tasks";
import { colourBy, comparedWith, drawerView, stageView } from "./viewing";

/** The matrix fills the unit square, and the names take the space at its left. */
const MATRIX_BOUNDS = { x: -0.36, y: 0, width: 1.36, height: 1 };
const TRUTH_TITLE = "the ground truth";

function groupsOf(
  { memberships, communities, colours, unassigned }: Grouping,
  title: string,
): Groups {
  return {
    title,
    memberships,
    entries: communities.map(({ label, size }, index) => ({
      label,
      size,
      colour: paletteColour(colours[index] ?? index),
    })),
    leaders: communities.flatMap(({ leaders }) => leaders),
    unassignedNote:
      unassigned > 0
        ? `${counted(unassigned, "grey node is", "grey nodes are")} in no community.`
        : "",
  };
}

function groupsByValue(colouring: Colouring, title: string, colours?: Uint32Array): Groups {
  const { legend, memberships, is_ordered, left_out, other_values } = colouring;
  const colourAt = (index: number): string =>
    is_ordered ? rampColour(index, legend.length) : paletteColour(colours?.[index] ?? index);
  const missing =
    title === TRUTH_TITLE
      ? "no true group"
      : other_values > 0
        ? "a rarer value, or none"
        : "no value";
  return {
    title,
    memberships,
    entries: legend.map((entry, index) => ({ ...entry, colour: colourAt(index) })),
    leaders: [],
    unassignedNote:
      left_out > 0 ? `${counted(left_out, "grey node has", "grey nodes have")} ${missing}.` : "",
  };
}

export const shownGroups = computed(() => {
  if (!shownRun.value || !shownGrouping.value) return undefined;
  const part = shownPart.value > 0 ? `, by ${shownGrouping.value.name}` : "";
  return groupsOf(shownGrouping.value, runTitle(shownRun.value) + part);
});

/** This keeps its identity when a community is renamed, so that a new name repeats no query. */
const shownMemberships = computed(() => shownGrouping.value?.memberships);
const shownColours = computed(() => shownGrouping.value?.colours);

function matchedColours(
  other: Pick<Grouping, "memberships">,
  signal: AbortSignal,
): Promise<Uint32Array> | undefined {
  const shown = shownMemberships.peek();
  const colours = shownColours.peek();
  return shown && colours && engine.ask("colours", [shown, colours, other.memberships], signal);
}

async function truthGroups(signal: AbortSignal): Promise<Groups> {
  const truth = await engine.ask("colouring", [undefined], signal);
  return groupsByValue(truth, TRUTH_TITLE, await matchedColours(truth, signal));
}

export const valueColouring = engineQuery((signal) => {
  const by = data.value && colourBy.value;
  if (!by) return undefined;
  const { column } = by;
  return column === undefined
    ? truthGroups(signal)
    : engine.ask("colouring", [column], signal).then((values) => groupsByValue(values, column));
});

/** Lists what the shown run can be compared with. The first is the default. */
export const comparisonOptions = computed(() => {
  const others = runs.value.filter(({ number }) => number !== shownRun.value?.number).reverse();
  const truth = data.value?.summary.truth
    ? [{ id: "truth" as const, title: "The ground truth" }]
    : [];
  return [...others.map((record) => ({ id: record.number, title: runTitle(record) })), ...truth];
});

export const comparedId = computed(
  () =>
    (
      comparisonOptions.value.find(({ id }) => id === comparedWith.value) ??
      comparisonOptions.value[0]
    )?.id,
);
const comparedRun = computed(() => runs.value.find(({ number }) => number === comparedId.value));

/** The compared groups take the colours of their matches in the shown run. */
export const comparedGroups = engineQuery(
  (signal) => {
    if (drawerView.value !== "compare" || !shownMemberships.value) return undefined;
    if (comparedId.value === "truth")
      return truthGroups(signal).then((grouping) => ({ ...grouping, title: "The ground truth" }));
    const record = comparedRun.value;
    const grouping = comparedRun.value?.groupings[0];
    return (
      record &&
      grouping &&
      matchedColours(grouping, signal)?.then((colours) =>
        groupsOf({ ...grouping, colours }, runTitle(record)),
      )
    );
  },
  { keepPrevious: true },
);

const shownConfidence = computed(() => {
  const byNode = shownPart.value === 0 ? shownRun.value?.stability?.nodes : undefined;
  return hasNoStructure.value ? 0 : (byNode ?? 1);
});

function contentOf(
  groups: ReadonlySignal<Groups | undefined>,
  confidence: () => PictureContent["confidence"],
): ReadonlySignal<PictureContent | undefined> {
  const memberships = computed(() => groups.value?.memberships);
  const communityMap = engineQuery((signal) => {
    const positions = stageView.value === "communities" && steadyPositions.value;
    if (!positions || !memberships.value) return undefined;
    const query = engine.ask("overview", [memberships.value, positions], signal);
    return query.then((overview) => ({
      overview,
      bounds: boundsOf(overview.positions, undefined, overview.radii),
    }));
  });
  const matrix = engineQuery(
    (signal) =>
      stageView.value === "matrix" &&
      memberships.value &&
      engine.ask("matrix", [memberships.value], signal),
  );
  const highlighted = computed(() => {
    if (!highlight.value) return undefined;
    const { nodes, group } = highlight.value;
    const community = group?.memberships === memberships.value ? group?.community : undefined;
    return { nodes, community, neighbours: focusLayout.value?.neighbours };
  });
  const drawn = computed(() => {
    if (stageView.value === "communities" && memberships.value) return communityMap.value;
    if (stageView.value === "matrix" && memberships.value)
      return matrix.value && { matrix: matrix.value, bounds: MATRIX_BOUNDS };
    const { positions, bounds } = focusLayout.value ?? layout.value ?? {};
    return bounds && { positions, bounds, colouring: valueColouring.value };
  });
  return computed(() => {
    if (!data.value || !drawn.value) return undefined;
    const emphasis = { highlight: highlighted.value, selected: selectedNode.value };
    return {
      graph: data.value.graph,
      groups: groups.value,
      confidence: confidence(),
      ...drawn.value,
      ...emphasis,
    };
  });
}

export const shownContent = contentOf(
  computed(() => playedGroups.value ?? shownGroups.value),
  () => (playedGroups.value ? 1 : shownConfidence.value),
);
export const comparedContent = contentOf(comparedGroups, () => 1);
