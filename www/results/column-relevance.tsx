// A table of the columns that the communities follow, and of those that the links follow.

import type { Assortativity, ColumnAssociation } from "coterie-wasm";
import type { JSX } from "preact";
import { twoDecimals } from "../ui/format";

const MAX_ROWS = 100;

function Cell({
  assortativity: { relation, correlation },
}: {
  assortativity: Assortativity;
}): JSX.Element {
  if (relation === "unrelated") return <td class="hint">unrelated</td>;
  return (
    <td>
      {relation} <b>{twoDecimals(correlation)}</b>
    </td>
  );
}

export function ColumnRelevance({ columns }: { columns: ColumnAssociation[] }): JSX.Element | null {
  if (columns.length === 0) return null;
  return (
    <details>
      <summary>Which columns matter</summary>
      <table class="columns">
        <thead>
          <tr>
            <th>Column</th>
            <th>Members</th>
            {columns[0]?.links && <th>Linked nodes</th>}
          </tr>
        </thead>
        <tbody>
          {columns.slice(0, MAX_ROWS).map(({ name, communities, links }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <Cell assortativity={communities} />
              {links && <Cell assortativity={links} />}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="hint">
        At 1 the pairs are always the same, and at 0 like any two nodes. A column that helped to
        find the communities is bound to look alike in them.
        {columns.length > MAX_ROWS && " The JSON has the other columns."}
      </p>
    </details>
  );
}
