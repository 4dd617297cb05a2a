// Writes the POSIX shell command that repeats a run.

import type { Choice } from "coterie-wasm";
import type { OpenData } from "../data/open-data";
import type { Run } from "../engine/types";

function shellQuoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function flag(name: string, value: string | number): string {
  return `--${name}${`${value}`.startsWith("-") ? "=" : " "}${shellQuoted(`${value}`)}`;
}

/** Every parameter is written out, so that the command does not depend on the defaults. */
export function commandLine(
  { source, summary }: OpenData,
  {
    method,
    params,
    seed,
    stability,
  }: Pick<Run, "method" | "params" | "seed"> & { stability?: { reruns: number } },
): string {
  // A dropped folder is given whole, so that its files keep their names.
  const paths = new Set(source.files.map(({ name }) => name.split("/")[0] ?? name));
  const choiceFlag = ({ what, of, value }: Choice): string =>
    flag(what, of === "" ? value : `${of}=${value}`);
  return [
    "coterie detect",
    ...[...paths].map((path) => shellQuoted(path.startsWith("-") ? `./${path}` : path)),
    ...summary.choices.map(choiceFlag),
    flag("method", method),
    ...Object.entries(params).map(([name, value]) => flag("set", `${name}=${value}`)),
    flag("seed", seed),
    ...(stability ? [flag("stability", stability.reruns)] : []),
  ].join(" ");
}
