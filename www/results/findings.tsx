// The body of a community's card, which the page and the report share.

import type { CommunityView, FactView, Term } from "coterie-wasm";
import type { ComponentChildren, JSX } from "preact";
import { counted, percent, twoDecimals } from "../ui/format";

/** Writes a line such as "34 members, within no. 2, stability 0.91". */
export function communitySummary({ size, within, stability }: CommunityView): string {
  const stable = typeof stability === "number" && `stability ${twoDecimals(stability)}`;
  return [counted(size, "member"), within && `within no.\u00a0${within}`, stable]
    .filter(Boolean)
    .join(", ");
}

function Bar({ length, colour }: { length: number; colour?: string }): JSX.Element {
  return <span class="bar" style={{ width: percent(length), background: colour }} />;
}

/** The fact is split at its last colon, because the user's own text may hold colons too. */
function PairedBars({
  fact: { text, bars },
  colour,
}: {
  fact: FactView;
  colour: string;
}): JSX.Element {
  const [start, end] = [text.lastIndexOf(": "), text.lastIndexOf(" here, ")];
  return (
    <div class="fact">
      <span>
        {text.slice(0, start)}
        <span class="visually-hidden">: </span>
      </span>
      <span>
        <Bar length={bars[0]} colour={colour} />
      </span>
      <span>
        <b>{text.slice(start + 2, end)}</b> here<span class="visually-hidden">, </span>
      </span>
      <span>
        <Bar length={bars[1]} />
      </span>
      <span class="hint">{text.slice(end + " here, ".length)}</span>
    </div>
  );
}

function Weights({
  title,
  terms,
  colour,
}: {
  title: string;
  terms: Term[];
  colour: string;
}): JSX.Element {
  const largest = Math.max(...terms.map(({ weight }) => Math.abs(weight)));
  const isOneColumn = terms.every(({ column }) => column === terms[0]?.column);
  return (
    <div class="weights">
      <span class="hint">{title}</span>
      {terms.map(({ column, value, weight }) => (
        <div key={`${column} ${value}`}>
          <Bar length={Math.abs(weight) / largest} colour={weight > 0 ? colour : undefined} />
          <span>{isOneColumn ? value : `${column}: ${value}`}</span>{" "}
          <span>{weight.toPrecision(2)}</span>
        </div>
      ))}
    </div>
  );
}

function NodeList({
  title,
  items,
}: {
  title: string;
  items: ComponentChildren[];
}): JSX.Element | null {
  if (items.length === 0) return null;
  return (
    <p>
      <span class="hint">{title}</span>{" "}
      {items.flatMap((item, index) => (index > 0 ? [", ", item] : [item]))}
    </p>
  );
}

export function Findings(props: {
  community: CommunityView;
  colour: string;
  /** This is the method's own name for its weights. */
  termsTitle: string;
  /** This limits the facts shown, and allows one more weight than that. */
  maxItems: number;
  renderNode: (node: number) => ComponentChildren;
}): JSX.Element {
  const {
    community: { leaders, facts, weights, central, bridges },
    colour,
    termsTitle,
    maxItems,
    renderNode,
  } = props;
  return (
    <>
      <NodeList title="Led by" items={leaders.map(renderNode)} />
      {facts.slice(0, maxItems).map((fact) => (
        <PairedBars key={fact.text} fact={fact} colour={colour} />
      ))}
      {weights.length > 0 && (
        <Weights title={termsTitle} terms={weights.slice(0, maxItems + 1)} colour={colour} />
      )}
      <NodeList title="Central:" items={central.map(renderNode)} />
      <NodeList
        title="Bridges:"
        items={bridges.map(([node, to]) => [renderNode(node), ` (to no.\u00a0${to})`])}
      />
    </>
  );
}
