// Running other programs. This file must load before any npm package is installed.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** The folder of the generated files that the bundles import. */
export const generated = join(root, "target/generated");

/** The folder of real networks and sample files, which is no part of the repository. */
export const shared = resolve(root, process.env.COTERIE_SHARED ?? "../shared");

/** A failure whose message is all that the user needs. */
export class Stop extends Error {}

/** @typedef {Record<string, string | undefined>} Environment */

/** @param {Environment} env */
const optionsWith = (env) => ({ cwd: root, env: { ...process.env, ...env } });

/**
 * Runs a program in the project's folder, and shows its output. Returns whether it succeeded.
 * @param {string} program
 * @param {string[]} args
 * @param {Environment} env
 */
export function attempt(program, args, env = {}) {
  return spawnSync(program, args, { ...optionsWith(env), stdio: "inherit" }).status === 0;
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
 * Runs a program at the lowest priority, so that it takes only cores that would be idle.
 * @param {string} program
 * @param {string[]} args
 * @returns {Promise<void>}
 */
export async function runWhenIdle(program, args) {
  const child = spawn("nice", ["-n", "19", program, ...args], { cwd: root, stdio: "inherit" });
  const [status] = await once(child, "exit");
  if (status !== 0) throw new Stop(`This failed: ${program} ${args.join(" ")}`);
}

/**
 * What a program prints, or undefined if it is missing or fails.
 * @param {string} program
 * @param {string[]} args
 * @param {Environment} env
 */
export function output(program, args, env = {}) {
  const result = spawnSync(program, args, {
    ...optionsWith(env),
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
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
