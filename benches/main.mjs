// npm run bench -- [PART...] [--snap PATH] [--repeats N]

import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { locate, Stop } from "../scripts/shell.mjs";
import { layoutQuality } from "./layout.mjs";
import { autoTimes, methodTimes } from "./methods.mjs";
import { responsiveness } from "./responsiveness.mjs";
import { besideSnap } from "./snap.mjs";
import { threads } from "./threads.mjs";

/** @type {Record<string, (options: { snap?: string, repeats: number }) => unknown>} */
const parts = {
  snap: besideSnap,
  threads,
  methods: methodTimes,
  auto: autoTimes,
  layout: layoutQuality,
  responsiveness,
};

/** @param {string[]} args */
export async function benchmark(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { snap: { type: "string" }, repeats: { type: "string", default: "3" } },
  });
  const snap = values.snap && resolve(process.env.INIT_CWD ?? "", values.snap);
  const repeats = Number(values.repeats);
  if (snap && !locate(snap)) throw new Stop(`--snap is not a program: ${snap}`);
  if (!(repeats >= 1)) throw new Stop("--repeats takes a number, 1 or more.");
  if (positionals.some((name) => !(name in parts))) {
    throw new Stop(`The parts are ${Object.keys(parts).join(", ")}.`);
  }
  console.log(`\n${cpus().length} cores of ${cpus()[0]?.model}; medians of ${repeats} runs.`);
  for (const [name, part] of Object.entries(parts)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    console.log(`\n## ${name}\n`);
    await part({ snap, repeats });
  }
}
