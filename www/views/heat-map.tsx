// The telling attributes, by community.

import type { HeatCell, HeatRow } from "coterie-wasm";
import type { JSX } from "preact";
import { percent } from "../format";
import { useGradually } from "../gradually";
import { membershipsOf } from "../memberships";
import { Badge } from "../panels/badge";
import { groupOf, isSelected, pointing, select, selectedNode, toggleGroup } from "../selection";
import { grouping } from "../state";
import { groups } from "../subjects";
import { engine, fail } from "../tasks";
import { colourBy, showView } from "../viewing";

/** A darker cell would not let its figure be read. */
const DARKEST = 0.62;
const CELLS_IN_A_FRAME = 350;
const NO_ROWS: HeatRow[] = [];

function shade({ level }: HeatCell, usual: HeatCell): string | undefined {
  if (typeof level !== "number") return undefined;
  const base = usual.level ?? 0;
  const [hue, way] =
    level >= base ? ["more", (level - base) / (1 - base || 1)] : ["less", base - level];
  return `color-mix(in srgb, var(--${hue}) ${percent(DARKEST * way)}, transparent)`;
}

function pick({ column, value }: HeatRow): void {
  if (typeof value === "string") {
    engine.ask("holders", [column, value]).then(
      (nodes) => select({ title: `${column} = ${value}`, nodes }),
      (error) => fail(error, true),
    );
    return;
  }
  colourBy.value = { column };
  showView("network");
}

/** The selected community, and those of the selected node. */
function mark(community: number): string {
  const [found, node] = [groups.value, selectedNode.value];
  const isOfNode =
    node !== undefined &&
    membershipsOf(found?.memberships, node).some((own) => own.community === community);
  return found && (isOfNode || isSelected(found, community)) ? "picked" : "";
}

function Row({ row }: { row: HeatRow }): JSX.Element {
  const title =
    typeof row.value === "string" ? `${row.column} = ${row.value}` : `${row.column}, median`;
  return (
    <tr>
      <th scope="row">
        <button type="button" title={title} onClick={() => pick(row)}>
          {title}
        </button>
      </th>
      <td>{row.overall.text}</td>
      {row.cells.map((cell, at) => (
        <td
          key={at}
          class={`${mark(at)} ${cell.level === 0 ? "nil" : ""}`}
          style={{ background: shade(cell, row.overall) }}
        >
          {cell.text}
        </td>
      ))}
    </tr>
  );
}

export function HeatMap(): JSX.Element {
  const [found, rows] = [groups.value, grouping.value?.heat ?? NO_ROWS];
  const shown = found?.entries.slice(0, rows[0]?.cells.length ?? 0) ?? [];
  const count = useGradually(rows.length, Math.ceil(CELLS_IN_A_FRAME / (shown.length || 1)), rows);
  if (!found) return <p class="hint">Find communities first.</p>;
  if (rows.length === 0)
    return (
      <p class="hint">
        No attribute sets any community apart. A table of nodes can add attributes.
      </p>
    );
  return (
    <>
      <p class="hint">
        The share of members with each value, or their median. <span class="swatch more" /> More
        than in all nodes, <span class="swatch less" /> less.
        {found.entries.length > shown.length &&
          ` These are the ${shown.length} largest communities.`}
      </p>
      <div class="scroller">
        <table class="grid heat">
          <thead>
            <tr>
              <th class="corner">Attribute</th>
              <th>All</th>
              {shown.map(({ label }, at) => (
                <th key={at} class={mark(at)}>
                  <button
                    type="button"
                    title={label}
                    aria-label={`${at + 1}: ${label}`}
                    onClick={() => toggleGroup(found, at)}
                    {...pointing(() => groupOf(found, at))}
                  >
                    <Badge groups={found} community={at} />
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, count).map((row, at) => (
              <Row key={at} row={row} />
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
