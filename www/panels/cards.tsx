import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Grouping } from "../engine/types";
import { counted } from "../format";
import type { Groups } from "../paint/picture";
import { isSelected, selection, toggleGroup } from "../selection";
import { groups as shownGroups } from "../subjects";
import { Card } from "./card";

const CARDS_AT_ONCE = 24;

export function Cards({
  groups,
  grouping: { communities, unassigned },
}: {
  groups: Groups;
  grouping: Grouping;
}): JSX.Element {
  const [count, setCount] = useState(CARDS_AT_ONCE);
  const picked = useComputed(() => {
    const { group } = selection.value ?? {};
    return group?.of === shownGroups.value?.memberships ? group?.community : undefined;
  }).value;
  const card = (index: number): JSX.Element | undefined => {
    const community = communities[index];
    return community && <Card key={index} groups={groups} community={community} index={index} />;
  };
  const shown = [
    ...communities.slice(0, count).keys(),
    ...(picked !== undefined && picked >= count ? [picked] : []),
  ];
  return (
    <section class="cards">
      {shown.map(card)}
      {communities.length > count && (
        <button type="button" onClick={() => setCount(count + CARDS_AT_ONCE)}>
          Show more of the {communities.length.toLocaleString("en")}
        </button>
      )}
      {unassigned > 0 && (
        <button type="button" aria-pressed={isSelected(groups)} onClick={() => toggleGroup(groups)}>
          {counted(unassigned, "node is", "nodes are")} in no community
        </button>
      )}
    </section>
  );
}
