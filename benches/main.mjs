// npm run bench -- [PART...] [--snap PATH] [--gve PATH] [--repeats N] [--largest NODES] [--method ID]...

import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { locate, Stop } from "../scripts/shell.mjs";
import { cancelling, endurance } from "./endurance.mjs";
import { compareWithGve } from "./gve.mjs";
import { layoutQuality, settling } from "./layout.mjs";
import { compareWithPeers } from "./peers.mjs";
import { manyAttributes, realNetworks } from "./real.mjs";
import { responsiveness } from "./responsiveness.mjs";
import { forestFire, hubs, kindsOfLinks, scaling } from "./scaling.mjs";
import { compareWithSnap } from "./snap.mjs";
import { serialShares, threadsInPage } from "./threads.mjs";

/** @typedef {{ snap?: string, gve?: string, sizes: number[], methods?: string[], repeatsAt: (nodes: number) => number }} Options */

const SIZES = [10_000, 100_000, 1_000_000];

/** @type {Record<string, (options: Options) => unknown>} */
const parts = {
  gve: compareWithGve,
  snap: compareWithSnap,
  peers: compareWithPeers,
  scaling,
  kinds: kindsOfLinks,
  "forest-fire": forestFire,
  hubs,
  threads: threadsInPage,
  serial: serialShares,
  real: realNetworks,
  attributes: manyAttributes,
  layout: layoutQuality,
  settling,
  responsiveness,
  endurance,
  cancelling,
};

/** @param {string[]} args */
export async function benchmark(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      snap: { type: "string" },
      gve: { type: "string" },
      repeats: { type: "string", default: "3" },
      largest: { type: "string", default: "1000000" },
      method: { type: "string", multiple: true },
    },
  });
  const [snap, gve] = [values.snap, values.gve].map((given) => {
    const path = given && resolve(process.env.INIT_CWD ?? "", given);
    if (path && !locate(path)) throw new Stop(`This is not a program: ${path}`);
    return path;
  });
  const repeats = Number(values.repeats);
  const sizes = SIZES.filter((nodes) => nodes <= Number(values.largest));
  if (!(repeats >= 1)) throw new Stop("--repeats takes a number, 1 or more.");
  if (sizes.length < 2) throw new Stop("--largest takes 100000 or 1000000.");
  if (positionals.some((name) => !(name in parts)))
    throw new Stop(`The parts are ${Object.keys(parts).join(", ")}.`);
  const repeatsAt = (/** @type {number} */ nodes) => (nodes < 1_000_000 ? repeats : 1);
  console.log(
    `\n${cpus().length} cores of ${cpus()[0]?.model}; medians of ${repeats} runs, but docs/performance.md lists what runs once.`,
  );
  for (const [name, part] of Object.entries(parts)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    console.log(`\n## ${name}\n`);
    await part({ snap, gve, sizes, methods: values.method, repeatsAt });
  }
}
