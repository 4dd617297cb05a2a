// The npm package's whole interface. docs/api.md has examples.

/** A file's content. */
export type Content = string | Uint8Array | ArrayBuffer | Blob;

/** The files of one network: as a file input gives them, or by name. */
export type Files = Iterable<File> | Record<string, Content>;

export interface LoadOptions {
  /** The name of one of the files, or of a column: the true communities, to score against. */
  truth?: string;
  /** Overrules guesses as the command line's flags do: `{ what: "type", of: "zip", value: "category" }`. */
  choices?: { what: string; of?: string; value: string }[];
  /** All cores by default. A page that is not cross-origin isolated has one. */
  threads?: number;
  /** Where `coterie.wasm` is, if it is not beside this module. Only the first call needs it. */
  wasm?: string | URL;
  signal?: AbortSignal;
}

export type Setting = string | number | boolean;

export interface Progress {
  /** What is being done, in words. */
  step: string;
  /** From 0 to 1. */
  done: number;
}

export interface DetectOptions {
  /** An id of {@link methods}; `"auto"` by default. */
  method?: string;
  params?: Record<string, Setting>;
  /** 1 by default. The same data, settings and seed give the same result everywhere. */
  seed?: number;
  /** How many reruns to judge stability by; none by default. */
  stability?: number;
  onProgress?: (progress: Progress) => void;
  /** Stops the run, which then rejects with the signal's reason. The network stays usable. */
  signal?: AbortSignal;
}

/** The JSON of `coterie inspect`. */
export interface Summary {
  nodes: number;
  edges: number;
  attributes: { name: string; kind: string }[];
  /** All that was merged, dropped or assumed. */
  notes: string[];
}

export interface Community {
  label: string;
  /** Your own ids. */
  members: string[];
  /** One for each member. */
  strengths: number[];
  /** What sets it apart, the most telling first. */
  attributes: { column: string; value: string; inside: number; outside: number; fact: string }[];
  [other: string]: unknown;
}

/** The JSON of `coterie detect`. */
export interface Result {
  method: string;
  params: Record<string, Setting>;
  seed: number;
  /** The largest first. They may overlap. */
  communities: Community[];
  unassigned: string[];
  scores: Record<string, number>;
  notes: string[];
  [other: string]: unknown;
}

export type Format =
  "table" | "xlsx" | "memberships" | "summary" | "graphml" | "gexf" | "snap" | "json" | "project";

/** A network in a worker of its own. Calls take turns. */
export interface Network {
  readonly summary: Summary;
  /** Rejects if a setting is wrong, or the method does not suit the network. */
  detect(options?: DetectOptions): Promise<Result>;
  /** The command line's file. `result` must be an object that this network's `detect` gave. */
  export(result: Result, format: Format, options?: { signal?: AbortSignal }): Promise<Blob>;
  /** Frees its workers and their memory. */
  close(): void;
}

export interface Method {
  id: string;
  title: string;
  summary: string;
  reference: string;
  params: { name: string; title: string; help: string; default: Setting }[];
}

/** Every method, as `coterie methods --json` lists them. */
export const methods: readonly Method[];

/** Rejects, with a message for the user, if the files are no network. */
export function load(files: Files, options?: LoadOptions): Promise<Network>;
