// Who moved where: a band from each community of one result to those of the other.

import type { Band, Flows, Stop } from "coterie-wasm";
import type { JSX } from "preact";
import { counted } from "../format";
import type { Groups } from "../paint/picture";
import { pointing, type Selection, select, selection } from "../selection";
import { useSize } from "./size";

/** In pixels. Each stop has at least a line for its name. */
const LINE = 15;
const GAP = 2;
const POST = 8;
/** With less, "3. office: Oslo" is "3. Oslo". */
const ROOM_FOR_COLUMNS = 280;
/** Of the width, for the names on either side. */
const NAMES = 0.29;

function describe(stop: Stop | undefined, { entries }: Groups): { label: string; colour: string } {
  const entry = stop?.kind === "community" && entries[stop.community];
  if (entry) return { label: `${stop.community + 1}. ${entry.label}`, colour: entry.colour };
  return stop?.kind === "smaller"
    ? { label: "Smaller ones", colour: "var(--edge)" }
    : { label: "In none", colour: "var(--unassigned)" };
}

/** Each stop's post, and where each band meets it. */
function stack(
  bands: Band[],
  side: "from" | "to",
  perNode: number,
): { posts: [number, number][]; tops: Map<Band, number>; end: number } {
  const [posts, tops]: [[number, number][], Map<Band, number>] = [[], new Map()];
  let end = 0;
  for (let stop = 0; bands.some((band) => band[side] === stop); stop++) {
    const own = bands.filter((band) => band[side] === stop);
    const height = perNode * own.reduce((sum, { nodes }) => sum + nodes.length, 0);
    let top = end + Math.max(LINE - height, 0) / 2;
    posts.push([top, height]);
    for (const band of own) {
      tops.set(band, top);
      top += perNode * band.nodes.length;
    }
    end += Math.max(height, LINE) + GAP;
  }
  return { posts, tops, end };
}

export function Flow({
  flows,
  left,
  right,
}: {
  flows: Flows;
  left: Groups;
  right: Groups;
}): JSX.Element {
  const [{ width, height }, sized] = useSize();
  const { bands } = flows;
  const total = bands.reduce((sum, { nodes }) => sum + nodes.length, 0);
  const stacked = (perNode: number) =>
    [stack(bands, "from", perNode), stack(bands, "to", perNode)] as const;
  // As thick as will fit. Where the names alone are too tall, it scrolls.
  let perNode = height / total;
  while (perNode > (0.5 * height) / total && stacked(perNode).some(({ end }) => end > height))
    perNode *= 0.95;
  const [from, to] = stacked(perNode);
  const [start, end] = [NAMES * width + POST, (1 - NAMES) * width - POST];

  const band = (own: Band): JSX.Element => {
    const [a, b] = [describe(flows.left[own.from], left), describe(flows.right[own.to], right)];
    const picked: Selection = {
      title: `${a.label} → ${b.label}`,
      nodes: own.nodes,
      isOfComparison: true,
    };
    const [y, toY, thick] = [
      from.tops.get(own) ?? 0,
      to.tops.get(own) ?? 0,
      Math.max(perNode * own.nodes.length, 1),
    ];
    const middle = (start + end) / 2;
    const d = `M${start} ${y}C${middle} ${y} ${middle} ${toY} ${end} ${toY}v${thick}C${middle} ${toY + thick} ${middle} ${y + thick} ${start} ${y + thick}Z`;
    return (
      // biome-ignore lint/a11y/useSemanticElements: a drawing has no buttons.
      <path
        key={`${own.from} ${own.to}`}
        d={d}
        fill={a.colour}
        role="button"
        tabindex={0}
        aria-pressed={selection.value?.nodes === own.nodes}
        onClick={() => select(picked)}
        onKeyDown={(event) => {
          if (event.key !== "Enter" && event.key !== " ") return;
          event.preventDefault();
          select(picked);
        }}
        {...pointing(() => picked)}
      >
        <title>{`${picked.title}: ${counted(own.nodes.length, "node")}`}</title>
      </path>
    );
  };
  const stops = (
    side: "left" | "right",
    groups: Groups,
    posts: [number, number][],
  ): JSX.Element[] =>
    posts.map(([top, thick], at) => {
      const { label, colour } = describe(flows[side][at], groups);
      const place = {
        top: `${top}px`,
        height: `${Math.max(thick, 1)}px`,
        width: `${start}px`,
        borderColor: colour,
      };
      return (
        <p key={at} class={`stop ${side}`} style={place}>
          <span title={label}>
            {start < ROOM_FOR_COLUMNS ? label.replace(/ .*?: /, " ") : label}
          </span>
        </p>
      );
    });
  return (
    <div class="scroller flow" ref={sized}>
      <svg width={width} height={Math.max(from.end, to.end) - GAP} aria-label="Who moved where">
        {bands.map(band)}
      </svg>
      {stops("left", left, from.posts)}
      {stops("right", right, to.posts)}
    </div>
  );
}
