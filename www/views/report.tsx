// The report: one HTML file with no script, which asks for nothing from anywhere.

import { type JSX, render } from "preact";
import { commandLine } from "../command-line";
import { counted } from "../format";
import { nameOf } from "../memberships";
import { Badge } from "../panels/badge";
import { Notes } from "../panels/data";
import { Credit } from "../panels/examples";
import { Findings, sizeLine } from "../panels/findings";
import { scoreLists } from "../panels/scores";
import { VerdictText } from "../panels/trust";
import { grouping, type KeptRun, type OpenData, shownPart } from "../state";
import base from "../styles/base.css?inline";
import cards from "../styles/cards.css?inline";
import own from "../styles/report.css?inline";
import { groups } from "../subjects";

const MOST_CARDS = 200;
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

function Report({
  open,
  kept,
  picture,
}: {
  open: OpenData;
  kept: KeptRun;
  picture: string;
}): JSX.Element | null {
  const [shown, found] = [grouping.peek(), groups.peek()];
  if (!shown || !found) return null;
  const { summary, source, graph, example } = open;
  const { communities, unassigned, scores } = shown;
  const part = shownPart.peek() > 0 ? `, by ${shown.name} alone` : "";
  const title = `${counted(communities.length, "community", "communities")} by ${kept.title}${part}`;
  const settings = Object.entries({ method: kept.method, ...kept.params, seed: kept.seed });
  return (
    <>
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content={POLICY} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <style>{base + cards + own}</style>
      </head>
      <body class="light">
        <main>
          <h1>{title}</h1>
          <p>
            {open.origin
              ? open.title
              : source.files
                  .slice(0, 12)
                  .map(({ name }) => name)
                  .join(", ")}
            : {counted(summary.nodes, "node")}, {counted(summary.edges, "edge")},{" "}
            {counted(summary.attributes.length, "attribute")}. {found.rest}
          </p>
          {example && <Credit example={example} />}
          {kept.verdict && <VerdictText verdict={kept.verdict} />}
          <img src={picture} alt="The network and its communities, with a legend" />
          <h2>Communities</h2>
          <div class="cards">
            {communities.slice(0, MOST_CARDS).map((community, at) => (
              <article class="card" key={at}>
                <div class="card-title">
                  <Badge groups={found} community={at} />
                  <strong>{community.label}</strong>
                </div>
                <p class="hint">{sizeLine(community)}</p>
                <Findings
                  community={community}
                  colour={found.entries[at]?.colour ?? ""}
                  termsTitle={kept.captions.terms}
                  most={Infinity}
                  name={(node) => nameOf(graph, node)}
                />
              </article>
            ))}
          </div>
          {communities.length > MOST_CARDS && (
            <p>These are the {MOST_CARDS} largest. The summary table has them all.</p>
          )}
          {unassigned > 0 && <p>{counted(unassigned, "node is", "nodes are")} in no community.</p>}
          <h2>Scores</h2>
          {scoreLists(scores)}
          <h2>Settings</h2>
          <dl class="pairs">
            {settings.map(([name, value]) => (
              <div key={name}>
                <dt>{name}</dt>
                <dd>
                  {`${value}`}
                  {name in kept.chosen && ` (it chose ${kept.chosen[name]})`}
                </dd>
              </div>
            ))}
          </dl>
          <code>{commandLine(open, kept)}</code>
          <Notes notes={kept.notes} />
          <h2>Reference</h2>
          <p>{kept.reference}</p>
          <p class="hint">Made with Coterie.</p>
        </main>
      </body>
    </>
  );
}

export async function reportPage(open: OpenData, kept: KeptRun, png: Blob): Promise<Blob> {
  const picture = await new Promise<string>((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(`${reader.result}`),
      onerror: reject,
    });
    reader.readAsDataURL(png);
  });
  // Built as elements, so that the user's text can only be text; in a document that loads nothing.
  const root = Object.assign(document.implementation.createHTMLDocument().createElement("html"), {
    lang: "en",
  });
  render(<Report open={open} kept={kept} picture={picture} />, root);
  const page = new Blob([`<!doctype html>\n${root.outerHTML}\n`], { type: "text/html" });
  render(null, root);
  return page;
}
