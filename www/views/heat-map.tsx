// The telling attributes, by community.

import type { HeatCell, HeatRow } from "coterie-wasm";
import type { JSX } from "preact";
import { percent } from "../format";
import { membershipsOf } from "../memberships";
import { Badge } from "../panels/badge";
import { groupOf, isSelected, pointing, select, selectedNode, toggleGroup } from "../selection";
import { grouping } from "../state";
import { groups } from "../subjects";
import { engine, fail } from "../tasks";
import { colourBy, showView } from "../viewing";

/** A darker cell would not let its figure be read. */
const DARKEST = 0.62;

function shade({ level }: HeatCell, usual: HeatCell): string | undefined {
  if (typeof level !== "number") return undefined;
  const base = usual.level ?? 0;
  const [hue, way] =
    level >= base
      ? ["more", (level - base) / (1 - base || 1)]
      : ["less", (base - level) / Math.max(base, 0.5)];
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

export function HeatMap(): JSX.Element {
  const [found, rows] = [groups.value, grouping.value?.heat ?? []];
  const shown = found?.entries.slice(0, rows[0]?.cells.length ?? 0) ?? [];
  if (!found) return <p class="hint">Find communities first.</p>;
  if (rows.length === 0)
    return (
      <p class="hint">
        No attribute sets any community apart. A table of nodes can add attributes.
      </p>
    );
  const ofNode = membershipsOf(found.memberships, selectedNode.value ?? -2).map(
    ({ community }) => community,
  );
  const mark = (at: number): string | undefined =>
    isSelected(found, at) || ofNode.includes(at) ? "picked" : undefined;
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
            {rows.map((row) => {
              const title =
                typeof row.value === "string"
                  ? `${row.column} = ${row.value}`
                  : `${row.column}, median`;
              return (
                <tr key={title}>
                  <th scope="row">
                    <button type="button" title={title} onClick={() => pick(row)}>
                      {title}
                    </button>
                  </th>
                  <td>{row.overall.text}</td>
                  {row.cells.map((cell, at) => (
                    <td
                      key={at}
                      class={`${mark(at) ?? ""} ${cell.level === 0 ? "nil" : ""}`}
                      style={{ background: shade(cell, row.overall) }}
                    >
                      {cell.text}
                    </td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </>
  );
}
