// Look-ups in the arrays that the engine hands over.

import type { Shares } from "coterie-wasm";
import type { Graph } from "./engine/types";

export interface Membership {
  community: number;
  share: number;
  /** Its place in the arrays. */
  at: number;
}

/** The strongest first. */
export function membershipsOf(memberships: Shares | undefined, node: number): Membership[] {
  if (!memberships) return [];
  const { starts, communities, shares } = memberships;
  const found = [];
  for (let at = starts[node] ?? 0; at < (starts[node + 1] ?? 0); at++) {
    found.push({ community: communities[at] ?? 0, share: shares[at] ?? 0, at });
  }
  return found;
}

export function homeOf(memberships: Shares | undefined, node: number): number | undefined {
  const first = memberships?.starts[node] ?? 0;
  return first < (memberships?.starts[node + 1] ?? 0) ? memberships?.communities[first] : undefined;
}

/** Without `community`, the nodes that are in none. */
export function membersOf({ starts, communities }: Shares, community?: number): Uint32Array {
  const found = [];
  for (let node = 0; node + 1 < starts.length; node++) {
    const [first, end] = [starts[node] ?? 0, starts[node + 1] ?? 0];
    if (community === undefined && first === end) found.push(node);
    for (let at = first; at < end; at++) if (communities[at] === community) found.push(node);
  }
  return Uint32Array.from(found);
}

export function nameOf({ names: { text, ends } }: Graph, node: number): string {
  return text.slice(ends[node - 1] ?? 0, ends[node]);
}
