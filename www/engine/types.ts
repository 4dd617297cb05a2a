// What crosses between the page and the worker. Types from "coterie-wasm" are generated from Rust.

import type {
  Centrality,
  Choice,
  GroupingView,
  Links,
  Memberships,
  Names,
  ReadError,
  RunView,
  Summary,
} from "coterie-wasm";

export interface NamedBlob {
  name: string;
  blob: Blob;
}

export interface Source<T = File> {
  files: T[];
  choices: Choice[];
}

export interface Graph extends Links {
  /** This is 1 for each node of the second mode, and empty if there is one mode. */
  isEvent: Uint8Array;
  /** The measures that apply, each with its title in an export. */
  centralities: [Centrality, string][];
  degrees: Uint32Array;
  names: Names;
}

export interface Network {
  summary: Summary;
  graph: Graph;
}

/** A run as projects and the browser store it. `colours` has a list for each grouping. */
export interface StoredRun {
  result: Blob;
  colours?: Uint32Array[];
}

export interface OpenOptions<T = File> {
  /** The files may be added to these. */
  earlier?: Source<T>;
  /** These are restored in place of a project's. One that is damaged comes back undefined. */
  runs?: StoredRun[];
}

export interface Opened extends Network {
  /** Whether the files were added to earlier ones. */
  wasAdded: boolean;
  /** The stored runs that were asked for, or else what a project holds beside its data. */
  saved?: { runs: (Run | undefined)[]; shown?: number; positions?: Float32Array };
}

/** Errors lose all but their message on the way from a worker, so this comes as a value. */
export interface OpenFailure {
  error: ReadError;
  wasAdded: boolean;
}

/** A model of the generator, with its settings. */
export interface Request {
  id: string;
  /** Only the parameters that the user has set, as typed. */
  values: Record<string, string>;
  seed: number;
}

export interface Progress {
  step: string;
  /** From 0 to 1. */
  done: number;
  threads: number;
}

export interface Grouping extends GroupingView {
  /** For each community, its index in the palette. */
  colours: Uint32Array;
  /** The groups of another level have these colours instead. */
  shades?: string[];
  /** The links that the run saw, if its scope chose among them. */
  links?: Links;
  /** The nodes that the run's scope leaves out, in ascending order. */
  outOfScope: Uint32Array;
}

export interface Run extends RunView {
  groupings: Grouping[];
  seconds: number;
  json: Blob;
  /** The stored form, from which the engine restores the result after a restart or a reload. */
  saved: Blob;
}

/** How to lay out the nodes: with `groups` drawn apart, perhaps from `start`, or else by links. */
export interface Arrangement {
  groups?: Memberships;
  start?: Float32Array;
}

export interface LayoutFrame {
  /** x and y for each node. */
  positions: Float32Array;
  isSettled: boolean;
}

export interface StartOptions {
  module: WebAssembly.Module;
  threads: number;
  failureChannel: string;
}

export interface Started {
  /** The most bytes that the engine's memory can grow to. */
  maxMemory: number;
  /** A byte of the engine's memory; absent where memory cannot be shared with the page. */
  cancelFlag?: Uint8Array;
}

/** The positions and colours on the screen, for the exports that include them. */
export interface Drawing {
  positions: Float32Array;
  colours: Uint32Array;
  /** A project holds these too. */
  runs?: StoredRun[];
}

/** The engine's methods that change nothing. */
export type Query =
  | "node"
  | "focus"
  | "find"
  | "holders"
  | "order"
  | "rows"
  | "colouring"
  | "quartiles"
  | "centrality"
  | "linkFilters"
  | "ids"
  | "overview"
  | "matrix"
  | "flows"
  | "colours";

export type NewName = [part: number, community: number, name: string];
