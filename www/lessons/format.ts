// A lesson's file. docs/teaching.md describes it, and every version must open for good.

import type { Param } from "coterie-wasm";
import { parse } from "smol-toml";
import { inFragment, type Link, OF_EXAMPLE } from "../link";
import { registry } from "../registry";
import type { Settings } from "../state";

const VERSION = 1;
const PICTURES = ["network", "communities", "matrix"] as const;
const TABS = ["nodes", "attributes", "runs", "compare", "sweep", "convergence"] as const;

export interface Step {
  title: string;
  text: string;
  try: string;
  question: string;
  answer: string;
  link: Link;
  /** What the step's own run is called beside the others. */
  label?: string;
  also: { label: string; settings: Settings }[];
  controls: { param: Param; notch?: number }[];
  picture?: (typeof PICTURES)[number];
  tab?: (typeof TABS)[number];
  colour?: string;
  part?: string;
  isUngrouped: boolean;
  isPlayed: boolean;
  experiment?: { runs: Step["also"]; removed: number[] };
}

export interface Lesson {
  title: string;
  summary: string;
  steps: Step[];
  /** The file's text. */
  source: string;
}

/** One table of the file. A key that is never asked for is a mistake. */
class Table {
  private readonly unread: Set<string>;

  constructor(
    private readonly values: Record<string, unknown>,
    private readonly place: string,
  ) {
    this.unread = new Set(Object.keys(values));
  }

  wrong(cause: string): Error {
    return new Error(`${this.place}: ${cause}`);
  }

  optional<T>(key: string, kind: string, fits: (value: unknown) => boolean): T | undefined {
    this.unread.delete(key);
    const value = this.values[key];
    if (value !== undefined && !fits(value)) throw this.wrong(`${key} must be ${kind}.`);
    return value as T | undefined;
  }

  maybeText(key: string): string | undefined {
    return this.optional(key, "text in quotes", (value) => typeof value === "string");
  }

  text(key: string): string {
    const text = this.maybeText(key)?.trim();
    if (!text) throw this.wrong(`${key} is missing.`);
    return text;
  }

  number(key: string): number | undefined {
    return this.optional(key, "a number", Number.isFinite);
  }

  flag(key: string): boolean {
    return this.optional(key, "true or false", (value) => typeof value === "boolean") ?? false;
  }

  oneOf<T extends string>(key: string, options: readonly T[]): T | undefined {
    return this.optional(key, `one of ${options.join(", ")}`, (value) =>
      options.includes(value as T),
    );
  }

  each<T>(key: string, read: (table: Table) => T): T[] {
    const isTables = (all: unknown): boolean =>
      Array.isArray(all) && all.every((own) => own && typeof own === "object");
    const tables =
      this.optional<Record<string, unknown>[]>(key, "a list of tables", isTables) ?? [];
    return tables.map((values, at) =>
      new Table(values, `${this.place}, ${key} ${at + 1}`).whole(read),
    );
  }

  whole<T>(read: (table: Table) => T): T {
    const [result, [unknown]] = [read(this), this.unread];
    if (unknown) throw this.wrong(`"${unknown}" is not a key that it can have.`);
    return result;
  }
}

function control(table: Table, { origin, settings }: Link): Step["controls"][number] {
  const name = table.text("name");
  const owner = name.startsWith(OF_EXAMPLE)
    ? registry.generators.find(({ id }) => id === origin.example)
    : registry.methods.find(({ id }) => id === (settings.method ?? registry.methods[0]?.id));
  const param = owner?.params.find((each) => each.name === name.replace(OF_EXAMPLE, ""));
  if (!param)
    throw table.wrong(`neither the step's method nor its example has a setting "${name}".`);
  const [min, max, notch] = ["min", "max", "step"].map((key) => table.number(key));
  const { accepts } = param;
  const range =
    accepts.kind === "number"
      ? { ...accepts, min: min ?? accepts.min, max: max ?? accepts.max }
      : accepts;
  return { param: { ...param, name, accepts: range }, notch };
}

function labelled(table: Table): Step["also"][number] {
  return { label: table.text("label"), settings: inFragment(table.text("link")).settings };
}

function step(table: Table): Step {
  const link = inFragment(table.text("link"));
  if (!link.origin.example)
    throw table.wrong("its link must name an example, as in example=countries.");
  const isShares = (all: unknown): boolean =>
    Array.isArray(all) &&
    all.length > 0 &&
    all.every((own) => Number.isFinite(own) && own >= 0 && own < 1);
  const [runs, removed] = [
    table.each("experiment", labelled),
    table.optional<number[]>("remove", "a list of shares below 1", isShares),
  ];
  if (runs.length > 0 !== (removed !== undefined))
    throw table.wrong("experiment and remove go together.");
  return {
    title: table.text("title"),
    text: table.text("text"),
    try: table.text("try"),
    question: table.text("question"),
    answer: table.text("answer"),
    link,
    label: table.maybeText("label"),
    also: table.each("also", labelled),
    controls: table.each("controls", (own) => control(own, link)),
    picture: table.oneOf("picture", PICTURES),
    tab: table.oneOf("tab", TABS),
    colour: table.maybeText("colour"),
    part: table.maybeText("part"),
    isUngrouped: table.flag("ungrouped"),
    isPlayed: table.flag("play"),
    experiment: removed && { runs, removed },
  };
}

export function readLesson(name: string, source: string): Lesson {
  let values: Record<string, unknown>;
  try {
    values = parse(source.replace(/^\ufeff/, ""));
  } catch (error) {
    const { line, message } = error as Error & { line?: number };
    throw new Error(`${name}, line ${line}: ${message.split("\n")[0]}.`);
  }
  return new Table(values, name).whole((table) => {
    if ((table.number("version") ?? VERSION) > VERSION)
      throw table.wrong("this lesson is for a newer Coterie.");
    const lesson = {
      title: table.text("title"),
      summary: table.maybeText("summary") ?? "",
      steps: table.each("step", step),
      source,
    };
    if (lesson.steps.length === 0) throw table.wrong("it has no [[step]].");
    return lesson;
  });
}
