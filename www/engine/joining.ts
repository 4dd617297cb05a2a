// Files can arrive one drop at a time. This decides whether they add to what is open or replace it.

import type { Summary } from "coterie-wasm";
import type { Source } from "./types";

const linkFiles = ({ files }: Summary): number => files.filter((file) => file.has_links).length;

/** A file takes the place of an earlier one of its name. */
export function withFiles<T extends { name: string }>(
  { files, choices }: Source<T>,
  added: T[],
): Source<T> {
  const kept = files.filter(({ name }) => added.every((file) => file.name !== name));
  return { files: [...kept, ...added], choices };
}

/** If the open network has links, a file that clearly lists links starts a new network. */
export function standsAlone(alone: Summary, open: Summary): boolean {
  const hasOwnLinks = alone.files.some((file) => file.has_links && !file.is_guess);
  return alone.networks.length > 0 || (hasOwnLinks && linkFiles(open) > 0);
}

/** Whether the old and the new files together are one network. */
export function belongTogether(both: Summary, open: Summary): boolean {
  return (
    both.networks.length === open.networks.length &&
    (linkFiles(open) === 0 || linkFiles(both) === linkFiles(open)) &&
    both.files.every(({ ids }) => ids?.matched !== 0) &&
    (both.edges > 0 || both.nodes < 1.5 * open.nodes)
  );
}
