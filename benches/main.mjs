// npm run bench -- [PART...] [--snap PATH] [--repeats N] [--largest NODES] [--method ID]...

import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { locate, Stop } from "../scripts/shell.mjs";
import { cancelling, endurance } from "./endurance.mjs";
import { layoutQuality } from "./layout.mjs";
import { compareWithPeers } from "./peers.mjs";
import { realNetworks } from "./real.mjs";
import { responsiveness } from "./responsiveness.mjs";
import { forestFire, hubs, scaling } from "./scaling.mjs";
import { compareWithSnap } from "./snap.mjs";
import { threads } from "./threads.mjs";

/** @typedef {{ snap?: string, sizes: number[], methods?: string[], repeatsAt: (nodes: number) => number }} Options */

const SIZES = [10_000, 100_000, 1_000_000];

/** @type {Record<string, (options: Options) => unknown>} */
const parts = {
  snap: compareWithSnap,
  peers: compareWithPeers,
  scaling,
  "forest-fire": forestFire,
  hubs,
  threads,
  real: realNetworks,
  layout: layoutQuality,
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
      repeats: { type: "string", default: "3" },
      largest: { type: "string", default: "1000000" },
      method: { type: "string", multiple: true },
    },
  });
  const snap = values.snap && resolve(process.env.INIT_CWD ?? "", values.snap);
  const repeats = Number(values.repeats);
  const sizes = SIZES.filter((nodes) => nodes <= Number(values.largest));
  if (snap && !locate(snap)) throw new Stop(`--snap is not a program: ${snap}`);
  if (!(repeats >= 1)) throw new Stop("--repeats takes a number, 1 or more.");
  if (sizes.length < 2) throw new Stop("--largest takes 100000 or 1000000.");
  if (positionals.some((name) => !(name in parts)))
    throw new Stop(`The parts are ${Object.keys(parts).join(", ")}.`);
  const repeatsAt = (/** @type {number} */ nodes) => (nodes < 1_000_000 ? repeats : 1);
  console.log(
    `\n${cpus().length} cores of ${cpus()[0]?.model}; medians of ${repeats} runs, but a million nodes run once.`,
  );
  for (const [name, part] of Object.entries(parts)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    console.log(`\n## ${name}\n`);
    await part({ snap, sizes, methods: values.method, repeatsAt });
  }
}
