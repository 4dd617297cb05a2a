// The npm package's module: the page's engine, behind the interface of coterie.d.ts.

import workerText from "../target/generated/workers/engine.js?raw";
import { Engine, MAX_THREADS, usableThreads } from "../www/engine/client";
import { compile } from "../www/engine/compile";
import { registry } from "../www/engine/registry";
import { scriptOf } from "../www/engine/thread";
import type { Opened, Source } from "../www/engine/types";
import type * as Api from "./coterie";
import { encodeGraph } from "./graph";

const MAX_SEED = 2 ** 32 - 1;
const MAX_RERUNS = 1000;
const SCOPE_KEYS = [
  "links",
  "directed",
  "without",
  "nodes",
  "project",
  "backbone",
  "min_degree",
  "min_component",
  "largest_component",
];
const WITH_POSITIONS = ["graphml", "gexf", "project"];

export const methods: typeof Api.methods = registry.methods;

let script: string | undefined;
let module: WebAssembly.Module | undefined;

async function moduleAt(given: string | URL | undefined): Promise<WebAssembly.Module> {
  const url = given ?? new URL(/* @vite-ignore */ "coterie.wasm", import.meta.url);
  const disk = /^https?:/.test(`${url}`)
    ? undefined
    : globalThis.process?.getBuiltinModule?.("node:fs");
  module ??= await (disk ? WebAssembly.compile(disk.readFileSync(url)) : compile(url));
  return module;
}

function requireInteger(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}, not ${value}.`);
}

/** The engine would pass over a misspelt key, and so run on more than the caller meant. */
function checkedScope(scope: Api.Scope): Api.Scope {
  const entries = Object.entries(scope).filter(([, value]) => value !== undefined);
  const unknown = entries.find(([key]) => !SCOPE_KEYS.includes(key));
  if (unknown)
    throw new TypeError(`A scope has no "${unknown[0]}". It has ${SCOPE_KEYS.join(", ")}.`);
  return Object.fromEntries(entries);
}

function fileOf([name, content]: [string, unknown]): File {
  const isContent =
    typeof content === "string" ||
    content instanceof Blob ||
    content instanceof ArrayBuffer ||
    ArrayBuffer.isView(content);
  if (!isContent) throw new TypeError(`The content of ${name} must be text, bytes or a Blob.`);
  return new File([content as BlobPart], name);
}

function sourceOf(given: Api.Files, { truth, choices = [] }: Api.LoadOptions): Source {
  const isObject = typeof given === "object" && given !== null;
  const files = !isObject
    ? []
    : Symbol.iterator in given
      ? [...given]
      : Object.entries(given).map(fileOf);
  if (files.length === 0 || !files.every((file) => file instanceof File)) {
    throw new TypeError(
      'Give a list of Files, or contents by name, such as { "edges.csv": text }.',
    );
  }
  const what = files.some(({ name }) => name === truth) ? "role" : "type";
  const all = [...choices, ...(truth === undefined ? [] : [{ what, of: truth, value: "truth" }])];
  return { files, choices: all.map(({ what, of = "", value }) => ({ what, of, value })) };
}

function networkOf(engine: Engine, { summary, saved: project }: Opened): Api.Network {
  const storedForms = new WeakMap<Api.Result, Blob>();
  const closing = new AbortController();
  const orClosed = (signal?: AbortSignal): AbortSignal =>
    AbortSignal.any([closing.signal, signal ?? closing.signal]);
  const byLinks = {};
  let settled = project?.positions;
  return {
    summary,

    async detect({
      method = methods[0]?.id ?? "",
      params = {},
      seed = 1,
      stability = 0,
      scope = {},
      by,
      periods,
      onProgress,
      signal: callerSignal,
    } = {}) {
      const signal = orClosed(callerSignal);
      const values = Object.entries(params).map(([name, value]) => [name, `${value}`]);
      signal.throwIfAborted();
      const request = {
        id: method,
        scope: checkedScope(scope),
        values: Object.fromEntries(values),
        seed: requireInteger("seed", seed, 0, MAX_SEED),
        reruns: requireInteger("stability", stability, 0, MAX_RERUNS),
        by: by === undefined ? undefined : { column: by, max_periods: periods },
      };
      // An aborted run must reject with the signal's reason, not with the engine's own error.
      const run = await engine
        .detect(request, { signal, onProgress: ({ step, done }) => onProgress?.({ step, done }) })
        .finally(() => signal.throwIfAborted());
      const result = JSON.parse(await run.json.text());
      storedForms.set(result, run.saved);
      return result;
    },

    async export(result, format, options) {
      const signal = orClosed(options?.signal);
      const stored = storedForms.get(result);
      if (!stored) throw new TypeError("This is no result of this network's detect.");
      signal.throwIfAborted();
      while (!settled && WITH_POSITIONS.includes(format.toLowerCase())) {
        const slice = await engine.settle(byLinks);
        signal.throwIfAborted();
        if (slice?.isSettled) settled = slice.positions;
      }
      return engine.export(format.toLowerCase(), stored, {
        positions: settled ?? new Float32Array(),
        colours: new Uint32Array(),
      });
    },

    close() {
      closing.abort(new Error("The network was closed."));
      engine.close();
    },
  };
}

export const load: typeof Api.load = async (files, options = {}) => {
  const { threads, wasm, signal = new AbortController().signal } = options;
  const source = sourceOf(files, options);
  const count = usableThreads(
    threads === undefined ? threads : requireInteger("threads", threads, 1, MAX_THREADS),
  );
  signal.throwIfAborted();
  script ??= scriptOf(workerText);
  const engine = new Engine({ script, module: () => moduleAt(wasm), threads: () => count });
  try {
    const opened = await engine.open(source, {}, signal);
    // The page passes over a choice that no longer fits, but here it can only be a mistake.
    const unused = source.choices.find(
      ({ what, of }) =>
        !opened.summary.choices.some((used) => used.what === what && used.of === of),
    );
    if (unused)
      throw new Error(
        `The choice of "${unused.value}" as the ${unused.what}${unused.of && ` of "${unused.of}"`} fits nothing in these files.`,
      );
    return networkOf(engine, opened);
  } catch (error) {
    engine.close();
    throw error;
  }
};

export const fromGraph: typeof Api.fromGraph = async (graph, options = {}) =>
  load({ "graph.json": encodeGraph(graph, options) }, options);
