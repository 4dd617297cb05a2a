// Running other programs. This file must load before any npm package is installed.

import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** What the build makes for the bundles to take in. */
export const generated = join(root, "target/generated");

/** A failure whose message is all that the user needs. */
export class Stop extends Error {}

/** @typedef {Record<string, string | undefined>} Environment */

/**
 * Runs a program in the project's folder, in view. Returns whether it succeeded.
 * @param {string} program
 * @param {string[]} args
 * @param {Environment} env
 */
export function attempt(program, args, env = {}) {
  const options = { cwd: root, env: { ...process.env, ...env } };
  return spawnSync(program, args, { ...options, stdio: "inherit" }).status === 0;
}

/**
 * @param {string} program
 * @param {string[]} args
 * @param {Environment} env
 */
export function run(program, args, env = {}) {
  if (!attempt(program, args, env)) throw new Stop(`This failed: ${program} ${args.join(" ")}`);
}

/**
 * What a program prints, or undefined if it is missing or fails.
 * @param {string} program
 * @param {string[]} args
 */
export function output(program, args) {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8", maxBuffer: 2 ** 26 });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/**
 * The path of a program, which may be given by its name or by its path.
 * @param {string} program
 */
export function locate(program) {
  const folders = program.includes("/") ? [""] : (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, program)).find(isExecutable);
}

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** @param {string} name A program of an installed npm package. */
export const npmTool = (name) => join(root, "node_modules/.bin", name);

/** @param {string} message */
export const announce = (message) => console.error(`\n▸ ${message}`);
