// Shows how each file and column was read, and lets the user change that.

import { signal } from "@preact/signals";
import type { FileSummary, Part, Summary } from "coterie-wasm";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Source } from "../engine/types";
import { counted } from "../ui/format";
import { Notes } from "../ui/notes";
import { Picker } from "../ui/picker";
import { openSource, rereadWith } from "./open";

const PAGE_SIZE = 100;

/** A table can be read in any of these roles. */
const FILE_ROLES = {
  edges: "Edges, one a row",
  matrix: "Adjacency matrix",
  lists: "Adjacency lists",
  nodes: "Nodes, one a row",
  long: "Attributes, one a row",
  linqs: "LINQS content",
  hierarchy: "Hierarchy",
  seeds: "Seed groups",
  truth: "Ground truth",
  ignore: "Leave out",
};
const PART_TITLES: Record<string, string> = {
  source: "From",
  target: "To",
  weight: "Weight",
  id: "Id",
};
const COLUMN_TYPES = {
  number: "Number",
  date: "Date",
  "month-first-date": "Date, month first",
  category: "Category",
  tags: "Tags",
  text: "Free text",
  name: "Name only",
  truth: "Ground truth",
  ignore: "Leave out",
};

export const isReviewing = signal(false);

function PartPicker({
  file,
  part: { part, column, options },
}: {
  file: FileSummary;
  part: Part;
}): JSX.Element {
  const none =
    part === "weight" ? "None" : part === "id" && !file.is_table ? "The file's own" : undefined;
  const choices = [...(none ? [["none", none]] : []), ...options.map((title) => [title, title])];
  return (
    <Picker
      title={PART_TITLES[part] ?? part}
      value={column}
      options={choices}
      onPick={(value) => rereadWith({ what: part, of: file.name, value })}
    />
  );
}

function FileReview({ file, chosenRole }: { file: FileSummary; chosenRole?: string }): JSX.Element {
  const { name, role, ids, has_header: hasHeader } = file;
  const value = chosenRole ?? file.read_as ?? "";
  const detectedOption =
    value === "" || !file.is_table || chosenRole ? [["", chosenRole ? "As recognised" : role]] : [];
  const roles = Object.entries(FILE_ROLES).filter(
    ([id]) => file.is_table || id === "ignore" || id === value,
  );
  return (
    <section aria-label={name}>
      <h3>
        {name}: {role}
        {file.is_guess && " (a guess)"}
        {ids &&
          `; ${ids.matched.toLocaleString("en")} of its ${counted(ids.of, "id")} in the edges`}
      </h3>
      <div class="row parts">
        <Picker
          title="Read as"
          value={value}
          options={[...detectedOption, ...roles]}
          onPick={(value) => rereadWith({ what: "role", of: name, value })}
        />
        {file.parts.map((part) => (
          <PartPicker key={part.part} file={file} part={part} />
        ))}
        {hasHeader !== undefined && (
          <label>
            <input
              type="checkbox"
              checked={hasHeader}
              onChange={() =>
                rereadWith({ what: "header", of: name, value: hasHeader ? "no" : "yes" })
              }
            />{" "}
            The first row is a header
          </label>
        )}
      </div>
      <div class="preview">
        <table>
          {file.preview.map((cells, row) => (
            <tr key={`${row}`}>
              {cells.map((cell, column) =>
                row === 0 && hasHeader ? (
                  <th key={`${column}`}>{cell}</th>
                ) : (
                  <td key={`${column}`}>{cell}</td>
                ),
              )}
            </tr>
          ))}
        </table>
      </div>
    </section>
  );
}

function ColumnReview({ summary }: { summary: Summary }): JSX.Element | null {
  const [shown, setShown] = useState(PAGE_SIZE);
  const kinds = new Map(
    [...summary.attributes, ...summary.left_out].map(({ name, kind }) => [name, kind]),
  );
  const chosen = new Map(
    summary.choices.filter(({ what }) => what === "type").map(({ of, value }) => [of, value]),
  );
  const columns = Object.entries(summary.examples);
  if (columns.length === 0) return null;
  const row = ([name, examples]: [string, string[]]): JSX.Element => {
    const value = chosen.get(name) ?? kinds.get(name) ?? "";
    const options = Object.entries(
      value === "concepts" ? { concepts: "Concepts", ...COLUMN_TYPES } : COLUMN_TYPES,
    );
    return (
      <tr key={name}>
        <th scope="row">{name}</th>
        <td>
          <Picker
            title={`Type of ${name}`}
            hidesTitle
            value={value}
            options={options}
            onPick={(value) => rereadWith({ what: "type", of: name, value })}
          />
        </td>
        <td class="hint">{examples.join(" · ")}</td>
      </tr>
    );
  };
  return (
    <section>
      <h3>Columns. No method sees one that is a name, ground truth or left out.</h3>
      <div class="preview">
        <table>{columns.slice(0, shown).map(row)}</table>
      </div>
      {columns.length > shown && (
        <button type="button" onClick={() => setShown(shown + PAGE_SIZE)}>
          Show more
        </button>
      )}
    </section>
  );
}

export function Review({ summary }: { summary: Summary }): JSX.Element {
  const chosen = (what: string, of: string): string | undefined =>
    summary.choices.findLast((choice) => choice.what === what && choice.of === of)?.value;
  const dropsNegative = chosen("negative", "") === "drop";
  const close = (): void => {
    isReviewing.value = false;
  };
  return (
    <div class="review">
      <div class="row">
        <h2>How the data was read</h2>
        <button type="button" class="primary" onClick={close}>
          Back to the map
        </button>
      </div>
      {summary.files.map((file) => (
        <FileReview key={file.name} file={file} chosenRole={chosen("role", file.name)} />
      ))}
      <ColumnReview summary={summary} />
      {summary.negative_weights > 0 && (
        <label>
          <input
            type="checkbox"
            checked={dropsNegative}
            onChange={() =>
              rereadWith({ what: "negative", of: "", value: dropsNegative ? "keep" : "drop" })
            }
          />{" "}
          Drop {counted(summary.negative_weights, "edge")} of negative weight
        </label>
      )}
      <Notes notes={summary.notes} />
    </div>
  );
}

/** Offers another role for a refused file, which may only have been recognised wrongly. */
export function RetryWithRole({ file, source }: { file: string; source: Source }): JSX.Element {
  const retry = (value: string): void =>
    openSource({ ...source, choices: [...source.choices, { what: "role", of: file, value }] });
  const options = [["", "Read it as…"], ...Object.entries(FILE_ROLES)];
  return <Picker title={`Read ${file} as`} hidesTitle value="" options={options} onPick={retry} />;
}
