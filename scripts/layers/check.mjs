// Holds the code to the layers that docs/architecture.md draws, so that the picture stays true.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, Stop } from "../shell.mjs";
import { rustImports, typescriptImports } from "./imports.mjs";

/** @typedef {import("./imports.mjs").Import} Import */

const PICTURE = "docs/architecture.md";
const TREES = { src: rustImports, www: typescriptImports };
/** These are the crate's root, the tests' helpers, and what is no code. */
const UNDRAWN = /^(lib\.rs|testing\.rs|\..*|.*\.svg)$/;

/** @param {string} path */
const topOf = (path) => path.replace(/[/.].*/, "");

/**
 * Each name's layer, counted from the top. In the picture, a layer is a line of names up to a `#`.
 * @param {string} document
 * @param {string} tree
 */
function layersOf(document, tree) {
  const block = document.match(new RegExp(`^\`{3}\\n${tree}/\\n([^\`]*)`, "m"))?.[1] ?? "";
  const names = (/** @type {string} */ line) => line.replace(/#.*/, "").match(/\S+/g) ?? [];
  return new Map(
    block.split("\n").flatMap((line, layer) => names(line).map((name) => [topOf(name), layer])),
  );
}

/**
 * @param {Map<string, number>} layers
 * @param {string[]} entries The files and folders at the top of the tree.
 * @param {Import[]} imports
 */
function layerFaults(layers, entries, imports) {
  const present = entries.filter((name) => !UNDRAWN.test(name)).map(topOf);
  const isUpward = (/** @type {Import} */ { from, to }) =>
    topOf(from) !== topOf(to) &&
    (layers.get(topOf(to)) ?? Infinity) <= (layers.get(topOf(from)) ?? -1);
  return [
    ...present.filter((name) => !layers.has(name)).map((name) => `${name} is not in the picture`),
    ...[...layers.keys()]
      .filter((name) => !present.includes(name))
      .map((name) => `${name} is in the picture, but does not exist`),
    ...imports.filter(isUpward).map(({ from, to }) => `${from} uses ${to}, which is not below it`),
  ];
}

/**
 * The two folders of one parent that an import leads from and to, if it joins two such folders.
 * @param {Import} imported
 */
function siblingFolders(imported) {
  const from = imported.from.split("/").slice(0, -1);
  const to = imported.to.split("/").slice(0, -1);
  const depth = from.findIndex((name, index) => name !== to[index]);
  if (depth < 0 || depth >= to.length) return [];
  return [
    {
      ...imported,
      user: from.slice(0, depth + 1).join("/"),
      used: to.slice(0, depth + 1).join("/"),
    },
  ];
}

/**
 * Finds the imports that lie on a circle of folders, at any depth.
 * @param {Import[]} imports
 */
function circleFaults(imports) {
  const uses = imports.flatMap(siblingFolders);
  const reachedFrom = (/** @type {string} */ folder) => {
    const reached = new Set([folder]);
    for (const next of reached)
      for (const { user, used } of uses) if (user === next) reached.add(used);
    return reached;
  };
  return uses
    .filter(({ user, used }) => reachedFrom(used).has(user))
    .map(({ from, to, user, used }) => `${from} uses ${to}, and ${used} leads back to ${user}`);
}

/** @param {string} project The project's folder. */
export function checkLayers(project = root) {
  const document = readFileSync(join(project, PICTURE), "utf8");
  const faults = Object.entries(TREES).flatMap(([tree, importsOf]) => {
    const folder = join(project, tree);
    const imports = importsOf(folder);
    const ofLayers = layerFaults(layersOf(document, tree), readdirSync(folder), imports);
    return (ofLayers.length > 0 ? ofLayers : circleFaults(imports)).map(
      (fault) => `${tree}: ${fault}`,
    );
  });
  if (faults.length > 0) {
    throw new Stop(
      `${[...new Set(faults)].join("\n")}\n\nFolders must use each other one way only. See ${PICTURE}.`,
    );
  }
}
