// A heat map of the attributes that set communities apart.

import type { HeatCell, HeatRow } from "coterie-wasm";
import type { JSX } from "preact";
import { membershipsOf } from "../graph/memberships";
import {
  groupSelection,
  hoverHandlers,
  isGroupSelected,
  select,
  selectedNode,
  toggleGroup,
} from "../picture/selection";
import { colourBy, showView } from "../picture/views";
import { shownGrouping } from "../runs/records";
import { reportFailure } from "../tasks/activity";
import { engine } from "../tasks/engine";
import { percent } from "../ui/format";
import { useIncrementalCount } from "../ui/use-incremental-count";
import { Badge } from "./badge";
import { shownGroups } from "./groups";

/** The number in a darker cell could not be read. */
const MAX_SHADE = 0.62;
const CELLS_PER_FRAME = 350;
const NO_ROWS: HeatRow[] = [];

function shade({ level }: HeatCell, overall: HeatCell): string | undefined {
  if (typeof level !== "number") return undefined;
  const base = overall.level ?? 0;
  const [hue, strength] =
    level >= base ? ["more", (level - base) / (1 - base || 1)] : ["less", base - level];
  return `color-mix(in srgb, var(--${hue}) ${percent(MAX_SHADE * strength)}, transparent)`;
}

function pickRow({ column, value }: HeatRow): void {
  if (typeof value === "string") {
    engine
      .ask("holders", [column, value])
      .then((nodes) => select({ title: `${column} = ${value}`, nodes }), reportFailure);
    return;
  }
  colourBy.value = { column };
  showView("network");
}

/** Marks the column of the selected community, and those of the selected node's communities. */
function columnClass(community: number): string {
  const groups = shownGroups.value;
  const node = selectedNode.value;
  const holdsNode =
    node !== undefined &&
    membershipsOf(groups?.memberships, node).some(
      (membership) => membership.community === community,
    );
  return groups && (holdsNode || isGroupSelected(groups, community)) ? "picked" : "";
}

function Row({ row }: { row: HeatRow }): JSX.Element {
  const title =
    typeof row.value === "string" ? `${row.column} = ${row.value}` : `${row.column}, median`;
  return (
    <tr>
      <th scope="row">
        <button type="button" title={title} onClick={() => pickRow(row)}>
          {title}
        </button>
      </th>
      <td>{row.overall.text}</td>
      {row.cells.map((cell, index) => (
        <td
          key={index}
          class={`${columnClass(index)} ${cell.level === 0 ? "nil" : ""}`}
          style={{ background: shade(cell, row.overall) }}
        >
          {cell.text}
        </td>
      ))}
    </tr>
  );
}

export function HeatMap(): JSX.Element {
  const groups = shownGroups.value;
  const rows = shownGrouping.value?.heat ?? NO_ROWS;
  const shown = groups?.entries.slice(0, rows[0]?.cells.length ?? 0) ?? [];
  const count = useIncrementalCount(
    rows.length,
    Math.ceil(CELLS_PER_FRAME / (shown.length || 1)),
    rows,
  );
  if (!groups) return <p class="hint">Find communities first.</p>;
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
        {groups.entries.length > shown.length &&
          ` These are the ${shown.length} largest communities.`}
      </p>
      <div class="scroller">
        <table class="grid heat">
          <thead>
            <tr>
              <th class="corner">Attribute</th>
              <th>All</th>
              {shown.map(({ label }, index) => (
                <th key={index} class={columnClass(index)}>
                  <button
                    type="button"
                    title={label}
                    aria-label={`${index + 1}: ${label}`}
                    onClick={() => toggleGroup(groups, index)}
                    {...hoverHandlers(() => groupSelection(groups, index))}
                  >
                    <Badge groups={groups} community={index} />
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, count).map((row, index) => (
              <Row key={index} row={row} />
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
