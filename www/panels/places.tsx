// The communities that a node is in, and why.

import type { JSX } from "preact";
import type { Graph, Grouping } from "../engine/types";
import { counted, percent } from "../format";
import { type Membership, membershipsOf } from "../memberships";
import type { Groups } from "../paint/picture";
import { data, run, runs } from "../state";
import { Badge } from "./badge";

/** "12 links, a leader". */
export function roleOf({ degrees }: Graph, groups: Groups | undefined, node: number): string {
  return counted(degrees[node] ?? 0, "link") + (groups?.leaders.includes(node) ? ", a leader" : "");
}

/** "9 of its 12 links; office = Hartford". */
function reason(
  { links, marks, communities }: Grouping,
  { community, at }: Membership,
  degree: number,
): string {
  const held =
    communities[community]?.facts.filter((_, bit) => ((marks[at] ?? 0) >> bit) & 1) ?? [];
  const byLinks = degree > 0 ? [`${links[at]} of its ${counted(degree, "link")}`] : [];
  return [...byLinks, ...held.map(({ mark }) => mark)].join("; ");
}

export function Places(props: {
  node: number;
  groups: Groups;
  most?: number;
  onPick?: (community: number) => void;
}): JSX.Element {
  const { node, groups, most = Infinity, onPick } = props;
  const memberships = membershipsOf(groups.memberships, node);
  const isOwn = ({ memberships }: Grouping): boolean => memberships === groups.memberships;
  // The ground truth has no reasons.
  const found = runs.value.flatMap(({ groupings }) => groupings).find(isOwn);
  const stability =
    found === run.value?.groupings[0] ? run.value?.stability?.nodes[node] : undefined;
  const place = (membership: Membership): JSX.Element => {
    const { community, share } = membership;
    const label = groups.entries[community]?.label;
    const why = found && reason(found, membership, data.value?.graph.degrees[node] ?? 0);
    return (
      <div key={community}>
        <p>
          <Badge groups={groups} community={community} /> {share < 1 && <b>{percent(share)} </b>}
          {onPick ? (
            <button type="button" class="link" onClick={() => onPick(community)}>
              {label}
            </button>
          ) : (
            label
          )}
        </p>
        {why && <p class="reason">Why: {why}</p>}
      </div>
    );
  };
  return (
    <>
      {memberships.slice(0, most).map(place)}
      {memberships.length > most && <p class="hint">And {memberships.length - most} more</p>}
      {memberships.length === 0 && <p>In no community</p>}
      {stability !== undefined && <p>Placed so in {percent(stability)} of reruns</p>}
    </>
  );
}
