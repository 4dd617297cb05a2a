// Says what kind of network is open, and which choices of how to read its links apply to it.

import type { Choice, Summary } from "coterie-wasm";

const MAX_LISTED_COLUMNS = 6;

/** This choice reads files as they were read for stored work of version 1. */
export const LEGACY_READING: Choice = { what: "reading", of: "", value: "1" };

export function chosenValue({ choices }: Summary, what: string, of = ""): string | undefined {
  return choices.findLast((choice) => choice.what === what && choice.of === of)?.value;
}

/** Lists what sets the network apart from a plain one, each as a title and its text. */
export function describeKind(summary: Summary): [title: string, text: string][] {
  const { directed, signed, distances, modes, edge_attributes: columns } = summary;
  const traits = [directed && "directed", signed && "signed", distances && "distances"];
  const names = columns.slice(0, MAX_LISTED_COLUMNS).map(({ name }) => name);
  const more = columns.length > names.length ? ` and ${columns.length - names.length} more` : "";
  const lines: [string, string][] = [
    [
      "Two modes",
      modes.map(({ name, nodes }) => `${name}\u00a0(${nodes.toLocaleString("en")})`).join(", "),
    ],
    ["Links", traits.filter(Boolean).join(", ")],
    ["Link columns", names.join(", ") + more],
  ];
  return lines.filter(([, text]) => text !== "");
}

export interface LinkChoice {
  what: string;
  title: string;
  value: string;
  /** Each option is a value and its title. */
  options: string[][];
}

/** A choice that has been made is always listed, so that it can be changed back. */
export function linkChoices(summary: Summary): LinkChoice[] {
  const { edges, weighted, distances, directed, signed, modes, files, edge_attributes } = summary;
  // The reading of version 1 knows neither direction nor modes.
  const hasModernLinks = edges > 0 && chosenValue(summary, "reading") !== LEGACY_READING.value;
  // Weights that only count repeated rows cannot be distances.
  const givesWeights = files.some(
    ({ has_links, parts }) =>
      has_links && !parts.some(({ part, column }) => part === "weight" && column === "none"),
  );
  const offer = (
    applies: boolean,
    what: string,
    title: string,
    recognised: string,
    options: string[][],
  ): LinkChoice[] => {
    const chosen = chosenValue(summary, what);
    return applies || chosen ? [{ what, title, value: chosen ?? recognised, options }] : [];
  };
  return [
    ...offer(hasModernLinks, "direction", "Direction", directed ? "yes" : "no", [
      ["no", "None"],
      ["yes", "From one to the other"],
    ]),
    ...offer(hasModernLinks, "modes", "Kinds of node", modes.length > 0 ? "two" : "one", [
      ["one", "One mode"],
      ["two", "Two modes"],
    ]),
    ...offer(
      distances || (weighted && givesWeights),
      "weights-are",
      "Weights are",
      distances ? "distances" : "strengths",
      [
        ["strengths", "Strengths"],
        ["distances", "Distances"],
      ],
    ),
    ...offer(edge_attributes.length > 0, "sign", "Signs from", "", [
      ["", "As recognised"],
      ["none", "No column"],
      ...edge_attributes.map(({ name }) => [name, name]),
    ]),
    ...offer(
      summary.negative_weights > 0,
      "negative",
      "Negative links",
      signed ? "repel" : "keep",
      [
        ["repel", "Push nodes apart"],
        ["keep", "Count as positive"],
        ["drop", "Are dropped"],
      ],
    ),
    ...offer(false, "spellings", "Similar spellings", "keep", [
      ["keep", "Are kept apart"],
      ["merge", "Are merged"],
    ]),
  ];
}
