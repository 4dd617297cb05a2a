// The result: how it came about, its scores, a card for each community, and the downloads.

import type { JSX } from "preact";
import { counted } from "../format";
import { showPart } from "../runs";
import { data, grouping, pageState, run, shownPart } from "../state";
import { groups } from "../subjects";
import { Cards } from "./cards";
import { Columns } from "./columns";
import { Notes } from "./data";
import { AllDownloads, QuickDownloads } from "./downloads";
import { Scores } from "./scores";
import { Stability, VerdictText } from "./trust";

export function Communities(): JSX.Element {
  const found = run.value;
  if (!found || !grouping.value || !groups.value) {
    return (
      <section>
        <h2>Communities</h2>
        <p class="hint">
          {pageState.value === "working" ? "They will appear here." : "Press Run to find them."}
        </p>
      </section>
    );
  }
  const { communities, columns, scores } = grouping.value;
  const saidElsewhere = [...(data.value?.summary.notes ?? []), found.verdict?.warning];
  const chosen = Object.entries(found.chosen)
    .filter(([name]) => name !== "topics" && !found.verdict)
    .map(([name, value]) => `${name} = ${value}`);
  return (
    <>
      <section>
        <div class="row">
          <h2>{counted(communities.length, "community", "communities")}</h2>
          <QuickDownloads />
        </div>
        {found.verdict && <VerdictText verdict={found.verdict} />}
        <p class="hint run-line">
          {found.title}, seed {found.seed},{" "}
          {found.threads > 0
            ? `in ${found.seconds.toFixed(2)} s on ${counted(found.threads, "thread")}`
            : "as it was saved"}
          .{chosen.length > 0 && ` It chose ${chosen.join(", ")}.`}
        </p>
        <Notes notes={found.notes.filter((note) => !saidElsewhere.includes(note))} />
        {found.groupings.length > 1 && (
          <div class="row parts">
            {found.groupings.map(({ name }, part) => (
              <button
                type="button"
                key={name}
                aria-pressed={shownPart.value === part}
                onClick={() => showPart(part)}
              >
                {part === 0 ? "Result" : `By ${name}`}
              </button>
            ))}
          </div>
        )}
        <Scores scores={scores} />
        <Columns columns={columns} />
        <AllDownloads />
        {shownPart.value === 0 && <Stability found={found} />}
      </section>
      <Cards groups={groups.value} grouping={grouping.value} />
    </>
  );
}
