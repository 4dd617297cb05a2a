import { expect, test } from "vitest";
import { exampleLinkQuery, exampleNodeQuery } from "./example-queries";

test.each([
  ["category", "Oslo", "office = Oslo"],
  ["category", "Oslo, Norway", 'office = "Oslo, Norway"'],
  ["number", "34", "office >= 34"],
  ["category", "A value that was cut…", "links >= 2"],
  ["text", "Some words", "links >= 2"],
])("a %s column with %s gives the query %s", (kind, value, query) => {
  const summary = { attributes: [{ name: "office", kind }], examples: { office: [value] } };
  expect(exampleNodeQuery(summary)).toBe(query);
});

const file = {
  has_links: true,
  has_header: true,
  parts: [
    { part: "source", column: "from" },
    { part: "weight", column: "n" },
  ],
  preview: [
    ["from", "to", "n", "kind"],
    ["Ada", "Ben", "7", "lunch"],
  ],
};

test.each([
  [{ edge_attributes: [{ name: "kind", kind: "category" }], weighted: true }, "kind = lunch"],
  [{ signed: true }, "weight > 0"],
  [{ weighted: true }, "weight >= 7"],
  [{}, "source = Ada"],
])("links with %j give the query %s", (traits, query) => {
  expect(exampleLinkQuery({ files: [file], edge_attributes: [], ...traits })).toBe(query);
});
