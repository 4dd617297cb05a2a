// Lists which source file imports which, in Rust and in TypeScript. Tests are left out.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";

/**
 * Both paths are relative to the tree's folder. `to` may lack its extension.
 * @typedef {{ from: string, to: string }} Import
 */

/**
 * @param {string} tree
 * @param {RegExp} pattern
 */
const filesIn = (tree, pattern) =>
  readdirSync(tree, { recursive: true, encoding: "utf8" }).filter((path) => pattern.test(path));

/**
 * @param {string} tree
 * @returns {Import[]}
 */
export function typescriptImports(tree) {
  return filesIn(tree, /(?<!\.test)\.tsx?$/).flatMap((from) => {
    const code = readFileSync(join(tree, from), "utf8");
    const paths = code.matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"?]*)/g);
    return [...paths]
      .map(([, path = ""]) => ({ from, to: relative(tree, join(tree, dirname(from), path)) }))
      .filter(({ to }) => !to.startsWith(".."));
  });
}

/** @param {string} path */
function rustCode(path) {
  const code = readFileSync(path, "utf8").replace(/^#\[cfg\(test\)\]\nmod \w+ \{\n.*?^\}/gms, "");
  return code.replace(/^\s*\/\/.*/gm, "");
}

/**
 * Writes out the braces of a `use`: `a::{b, c::{d}}` gives `a::b` and `a::c::d`.
 * @param {string} useTree
 * @returns {string[]}
 */
function expand(useTree) {
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  const items = (/** @type {string} */ list) => list.split(",").filter(Boolean);
  let flat = useTree.replace(/\s+as\s+\w+|\s/g, "");
  while (innermost.test(flat)) {
    flat = flat.replace(innermost, (_, prefix, list) =>
      items(list)
        .map((item) => prefix + item)
        .join(","),
    );
  }
  return items(flat);
}

/** @param {string} code */
const usedPaths = (code) =>
  [...code.matchAll(/^\s*(?:pub\S* )?use ([^;]+);/gm)].flatMap(([, tree = ""]) => expand(tree));

/**
 * The file of a module, which is named by its path from the crate's root.
 * @param {string} tree
 * @param {string[]} module
 */
function fileOf(tree, module) {
  const candidates = module.length
    ? [`${join(...module)}.rs`, join(...module, "mod.rs")]
    : ["lib.rs"];
  return candidates.find((path) => existsSync(join(tree, path)));
}

/**
 * The module that defines what `path` names inside `start`. Re-exports are followed.
 * @param {string} tree
 * @param {string[]} start
 * @param {string} path
 * @returns {string[]}
 */
function definingModule(tree, start, path) {
  let module = start;
  for (const name of path.split("::")) {
    if (name === "crate") module = [];
    else if (name === "super") module = module.slice(0, -1);
    else if (fileOf(tree, [...module, name])) module = [...module, name];
    else if (name !== "self") {
      const code = module === start ? "" : rustCode(join(tree, fileOf(tree, module) ?? ""));
      const source = usedPaths(code).find((used) => used.endsWith(`::${name}`));
      return source ? definingModule(tree, module, source) : module;
    }
  }
  return module;
}

/**
 * The programs in bin/ are crates of their own, which can only use the public interface.
 * @param {string} tree
 * @returns {Import[]}
 */
export function rustImports(tree) {
  return filesIn(tree, /^(?!bin\/|lib\.rs|testing\.rs).*(?<!tests)\.rs$/).flatMap((from) => {
    const code = rustCode(join(tree, from));
    const module = (basename(from) === "mod.rs" ? dirname(from) : from.slice(0, -3)).split("/");
    const inline = code.match(/\b(?:crate|super)(?:::\w+)+(?![\w:]*\{)/g) ?? [];
    return [...usedPaths(code), ...inline].map((path) => ({
      from,
      to: fileOf(tree, definingModule(tree, module, path)) ?? from,
    }));
  });
}
