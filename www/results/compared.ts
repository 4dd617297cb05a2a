// The second result of a comparison: another run, or the ground truth.

import { computed } from "@preact/signals";
import { data } from "../data/open-data";
import { drawerView } from "../picture/views";
import { comparedWith, runs, runTitle, shownMemberships, shownRun } from "../runs/records";
import { engineQuery } from "../tasks/query";
import { groupsOf, matchedColours, truthGroups } from "./groups";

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
      return truthGroups(signal).then((truth) => ({ ...truth, title: "The ground truth" }));
    const record = comparedRun.value;
    const grouping = record?.groupings[0];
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
