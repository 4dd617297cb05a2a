import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkLayers } from "./check.mjs";

const SOUND = {
  "docs/architecture.md":
    "```\nsrc/\n  high/ # uses low\n  low/\n```\n```\nwww/\n  main.ts\n  runs/ data/\n  ui/\n```\n",
  "src/lib.rs": "mod high;\nmod low;\npub use high::Report;\n",
  "src/high/mod.rs": "use crate::low::{Graph, a::Cell};\n",
  "src/low/mod.rs":
    "/// See [`crate::Report`].\n#[cfg(test)]\nmod tests {\n    use crate::high::Report;\n}\n",
  "src/low/a/mod.rs": "use super::b::Row;\n",
  "src/low/b/mod.rs": "",
  "www/main.ts": 'import { run } from "./runs/run";\n',
  "www/runs/run.ts": 'import { Button } from "../ui/button";\n',
  "www/data/open.ts": "",
  "www/ui/button.ts": "",
};

function check(changes) {
  const project = mkdtempSync(join(tmpdir(), "coterie-layers-"));
  try {
    for (const [path, text] of Object.entries({ ...SOUND, ...changes })) {
      mkdirSync(dirname(join(project, path)), { recursive: true });
      writeFileSync(join(project, path), text);
    }
    checkLayers(project);
  } finally {
    rmSync(project, { recursive: true });
  }
}

test("downward imports pass, and comments and tests do not count", () => {
  expect(() => check({})).not.toThrow();
});

test.each([
  "use crate::high::Report;",
  "use crate::{\n    high::{self, Report},\n    low::Graph,\n};",
  "use crate::Report;",
  "use super::super::high::Report as Result;",
  "fn f() -> u32 { crate::high::count() }",
])("in Rust, this closes a circle: %s", (code) => {
  expect(() => check({ "src/low/graph.rs": code })).toThrow("low/graph.rs uses high/mod.rs");
});

test.each([
  'import type { Run } from "../runs/run";',
  'export { run } from "../runs/run";',
  'const runs = await import("../runs/run");',
])("in TypeScript, this closes a circle: %s", (code) => {
  expect(() => check({ "www/ui/button.ts": code })).toThrow("ui/button.ts uses runs/run");
});

test("folders of one layer do not use each other", () => {
  expect(() => check({ "www/data/open.ts": 'import "../runs/run";' })).toThrow("not below it");
});

test("a circle of inner folders is found, through any number of them", () => {
  const circle = {
    "src/low/b/mod.rs": "use crate::low::c::X;",
    "src/low/c/mod.rs": "use super::a;",
  };
  expect(() => check(circle)).toThrow("low/a leads back to low/c");
});

test("a new folder must be drawn", () => {
  expect(() => check({ "src/extra/mod.rs": "" })).toThrow("extra is not in the picture");
});
