// Makes up a query for nodes and one for links from the open data, to show how they are written.

import type { Summary } from "coterie-wasm";
import { quoted } from "./conditions";

const OPERATORS: Record<string, string> = { category: "=", number: ">=" };

function comparison(name: string, kind: string, value: string | undefined): string[] {
  const operator = OPERATORS[kind];
  // A value that was cut short, or that holds a quote, would not be found as it is written.
  if (!operator || !value || /["…]/.test(value)) return [];
  return [`${quoted(name)} ${operator} ${quoted(value)}`];
}

/** Returns the first cell under this title in the preview of a file of links. */
function firstCell({ files }: Summary, title: string | undefined): string | undefined {
  return files
    .filter((file) => file.has_links && file.has_header)
    .map(({ preview: [titles = [], cells = []] }) => cells[titles.indexOf(title ?? "")])
    .find(Boolean);
}

export function exampleNodeQuery({ attributes, examples }: Summary): string {
  const queries = attributes.flatMap(({ name, kind }) =>
    comparison(name, kind, examples[name]?.[0]),
  );
  return queries[0] ?? "links >= 2";
}

export function exampleLinkQuery(summary: Summary): string {
  const cellOf = (role: string): string | undefined =>
    firstCell(
      summary,
      summary.files.flatMap(({ parts }) => parts).find(({ part }) => part === role)?.column,
    );
  const queries = [
    ...summary.edge_attributes.flatMap(({ name, kind }) =>
      comparison(name, kind, firstCell(summary, name)),
    ),
    ...(summary.signed ? ["weight > 0"] : []),
    ...(summary.weighted ? comparison("weight", "number", cellOf("weight") ?? "2") : []),
    ...comparison("source", "category", cellOf("source")),
  ];
  return queries[0] ?? "weight >= 1";
}
