// Shows how each file and column was read, and lets the user change that.

import type { ColumnRole, FileSummary, Summary } from "coterie-wasm";
import type { JSX } from "preact";
import type { Source } from "../engine/types";
import { isReviewing } from "../picture/views";
import { counted } from "../ui/format";
import { Notes } from "../ui/notes";
import { Picker } from "../ui/picker";
import { LinkColumnReview, NodeColumnReview } from "./column-review";
import { chosenValue, linkChoices } from "./network-kind";
import { openSource, rereadWith } from "./open";

/** A table can be read in any of these roles. */
const FILE_ROLES = {
  edges: "Edges, one a row",
  matrix: "Adjacency matrix",
  lists: "Adjacency lists",
  affiliations: "People by events",
  nominations: "Survey of nominations",
  mail: "Mail log",
  authors: "Lists of authors",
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

function PartPicker({
  file,
  part: { part, column, options },
}: {
  file: FileSummary;
  part: ColumnRole;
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

function LinkReview({ summary }: { summary: Summary }): JSX.Element | null {
  const choices = linkChoices(summary);
  if (choices.length === 0) return null;
  return (
    <section>
      <h3>What the links mean</h3>
      <div class="row parts">
        {choices.map(({ what, ...choice }) => (
          <Picker key={what} {...choice} onPick={(value) => rereadWith({ what, of: "", value })} />
        ))}
      </div>
    </section>
  );
}

export function Review({ summary }: { summary: Summary }): JSX.Element {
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
        <FileReview
          key={file.name}
          file={file}
          chosenRole={chosenValue(summary, "role", file.name)}
        />
      ))}
      <LinkReview summary={summary} />
      <LinkColumnReview summary={summary} />
      <NodeColumnReview summary={summary} />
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
