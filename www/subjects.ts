// What the canvases draw, put together from the state and from the engine's answers.

import { computed, type ReadonlySignal } from "@preact/signals";
import type { Colouring } from "coterie-wasm";
import { steadyPositions } from "./arranging";
import type { Grouping } from "./engine/types";
import { counted } from "./format";
import type { Subject } from "./key";
import { colourOf, rampColour } from "./paint/palette";
import type { Groups } from "./paint/picture";
import { boundsOf } from "./paint/scene";
import { playedGroups } from "./playing";
import { titleOf } from "./runs";
import { focus, highlight, selectedNode } from "./selection";
import { data, grouping, isChance, layout, run, runs, shownPart } from "./state";
import { answered, engine } from "./tasks";
import { colourBy, comparedWith, drawerView, stageView } from "./viewing";

/** The unit square, with room at its left for names. */
const MATRIX_BOUNDS = { x: -0.36, y: 0, width: 1.36, height: 1 };
const TRUTH = "the ground truth";

function groupsOf(
  { memberships, communities, colours, unassigned }: Grouping,
  title: string,
): Groups {
  return {
    title,
    memberships,
    entries: communities.map(({ label, size }, at) => ({
      label,
      size,
      colour: colourOf(colours[at] ?? at),
    })),
    leaders: communities.flatMap(({ leaders }) => leaders),
    rest:
      unassigned > 0
        ? `${counted(unassigned, "grey node is", "grey nodes are")} in no community.`
        : "",
  };
}

function groupsByValue(found: Colouring, title: string, colours?: Uint32Array): Groups {
  const { legend, memberships, is_ordered, left_out, other_values } = found;
  const colourAt = (at: number): string =>
    is_ordered ? rampColour(at, legend.length) : colourOf(colours?.[at] ?? at);
  const lack =
    title === TRUTH ? "no true group" : other_values > 0 ? "a rarer value, or none" : "no value";
  return {
    title,
    memberships,
    entries: legend.map((entry, at) => ({ ...entry, colour: colourAt(at) })),
    leaders: [],
    rest: left_out > 0 ? `${counted(left_out, "grey node has", "grey nodes have")} ${lack}.` : "",
  };
}

export const groups = computed(() => {
  if (!run.value || !grouping.value) return undefined;
  const part = shownPart.value > 0 ? `, by ${grouping.value.name}` : "";
  return groupsOf(grouping.value, titleOf(run.value) + part);
});

/** These stay the same when a community is renamed. */
const memberships = computed(() => grouping.value?.memberships);
const colours = computed(() => grouping.value?.colours);

function matchedColours(
  other: Pick<Grouping, "memberships">,
  signal: AbortSignal,
): Promise<Uint32Array> | undefined {
  const [shown, own] = [memberships.peek(), colours.peek()];
  return shown && own && engine.ask("colours", [shown, own, other.memberships], signal);
}

async function truthGroups(signal: AbortSignal): Promise<Groups> {
  const found = await engine.ask("colouring", [undefined], signal);
  return groupsByValue(found, TRUTH, await matchedColours(found, signal));
}

export const colouring = answered((signal) => {
  const by = data.value && colourBy.value;
  if (!by) return undefined;
  const { column } = by;
  return column === undefined
    ? truthGroups(signal)
    : engine.ask("colouring", [column], signal).then((found) => groupsByValue(found, column));
});

/** What the shown run can be compared with; the first is the default. */
export const rivals = computed(() => {
  const others = runs.value.filter(({ number }) => number !== run.value?.number).reverse();
  const truth = data.value?.summary.truth
    ? [{ id: "truth" as const, title: "The ground truth" }]
    : [];
  return [...others.map((each) => ({ id: each.number, title: titleOf(each) })), ...truth];
});

export const rivalId = computed(
  () => (rivals.value.find(({ id }) => id === comparedWith.value) ?? rivals.value[0])?.id,
);
const rivalRun = computed(() => runs.value.find(({ number }) => number === rivalId.value));

/** In the colours of the shown run, as far as they match. */
export const rival = answered(
  (signal) => {
    if (drawerView.value !== "compare" || !memberships.value) return undefined;
    if (rivalId.value === "truth")
      return truthGroups(signal).then((found) => ({ ...found, title: "The ground truth" }));
    const [kept, found] = [rivalRun.value, rivalRun.value?.groupings[0]];
    return (
      kept &&
      found &&
      matchedColours(found, signal)?.then((own) =>
        groupsOf({ ...found, colours: own }, titleOf(kept)),
      )
    );
  },
  { lingers: true },
);

const sureness = computed(() => {
  const byNode = shownPart.value === 0 ? run.value?.stability?.nodes : undefined;
  return isChance.value ? 0 : (byNode ?? 1);
});

function subjectOf(
  own: ReadonlySignal<Groups | undefined>,
  sure: () => Subject["sureness"],
): ReadonlySignal<Subject | undefined> {
  const shares = computed(() => own.value?.memberships);
  const map = answered((signal) => {
    const positions = stageView.value === "communities" && steadyPositions.value;
    if (!positions || !shares.value) return undefined;
    const asked = engine.ask("overview", [shares.value, positions], signal);
    return asked.then((overview) => ({
      overview,
      bounds: boundsOf(overview.positions, undefined, overview.radii),
    }));
  });
  const matrix = answered(
    (signal) =>
      stageView.value === "matrix" && shares.value && engine.ask("matrix", [shares.value], signal),
  );
  const spotlight = computed(() => {
    if (!highlight.value) return undefined;
    const { nodes, group } = highlight.value;
    const community = group?.of === shares.value ? group?.community : undefined;
    return { nodes, community, neighbours: focus.value?.neighbours };
  });
  const drawn = computed(() => {
    if (stageView.value === "communities" && shares.value) return map.value;
    if (stageView.value === "matrix" && shares.value)
      return matrix.value && { matrix: matrix.value, bounds: MATRIX_BOUNDS };
    const { positions, bounds } = focus.value ?? layout.value ?? {};
    return bounds && { positions, bounds, colouring: colouring.value };
  });
  return computed(() => {
    if (!data.value || !drawn.value) return undefined;
    const picked = { spotlight: spotlight.value, selected: selectedNode.value };
    return {
      graph: data.value.graph,
      groups: own.value,
      sureness: sure(),
      ...drawn.value,
      ...picked,
    };
  });
}

export const subject = subjectOf(
  computed(() => playedGroups.value ?? groups.value),
  () => (playedGroups.value ? 1 : sureness.value),
);
export const rivalSubject = subjectOf(rival, () => 1);
