import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Grouping } from "../engine/types";
import type { Groups } from "../paint/picture";
import { isGroupSelected, selection, toggleGroup } from "../picture/selection";
import { counted } from "../ui/format";
import { Card } from "./card";
import { shownGroups } from "./groups";

const PAGE_SIZE = 24;

export function Cards({
  groups,
  grouping: { communities, unassigned },
}: {
  groups: Groups;
  grouping: Grouping;
}): JSX.Element {
  const [count, setCount] = useState(PAGE_SIZE);
  const selected = useComputed(() => {
    const { group } = selection.value ?? {};
    return group?.memberships === shownGroups.value?.memberships ? group?.community : undefined;
  }).value;
  const card = (index: number): JSX.Element | undefined => {
    const community = communities[index];
    return community && <Card key={index} groups={groups} community={community} index={index} />;
  };
  const shown = [
    ...communities.slice(0, count).keys(),
    ...(selected !== undefined && selected >= count ? [selected] : []),
  ];
  return (
    <section class="cards">
      {shown.map(card)}
      {communities.length > count && (
        <button type="button" onClick={() => setCount(count + PAGE_SIZE)}>
          Show more of the {communities.length.toLocaleString("en")}
        </button>
      )}
      {unassigned > 0 && (
        <button
          type="button"
          aria-pressed={isGroupSelected(groups)}
          onClick={() => toggleGroup(groups)}
        >
          {counted(unassigned, "node is", "nodes are")} in no community
        </button>
      )}
    </section>
  );
}
