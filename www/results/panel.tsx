// The right panel: how the result came about, its scores, and a card for each community.

import type { ComponentChildren, JSX } from "preact";
import { data } from "../data/open-data";
import { HelpLink } from "../help/link";
import { isResultShown, shownGrouping, shownLevel, shownPart, shownRun } from "../runs/records";
import { showPart } from "../runs/running";
import { activity } from "../tasks/activity";
import { counted } from "../ui/format";
import { Notes } from "../ui/notes";
import { Cards } from "./cards";
import { ColumnRelevance } from "./column-relevance";
import { shownGroups } from "./groups";
import { LevelSteps } from "./levels";
import { Scores } from "./scores";
import { GroupByLinks, Stability, VerdictText } from "./trust";

export function ResultsPanel(props: {
  quickDownloads: ComponentChildren;
  allDownloads: ComponentChildren;
}): JSX.Element {
  const record = shownRun.value;
  if (!record || !shownGrouping.value || !shownGroups.value) {
    return (
      <section>
        <h2>Communities</h2>
        <p class="hint">
          {activity.value.kind === "working" ? "They will appear here." : "Press Run to find them."}
        </p>
      </section>
    );
  }
  const { communities, columns, scores } = shownGrouping.value;
  const shownElsewhere = [...(data.value?.summary.notes ?? []), record.verdict?.warning];
  const chosen = Object.entries(record.chosen)
    .filter(([name]) => name !== "topics" && !record.verdict)
    .map(([name, value]) => `${name} = ${value}`);
  return (
    <>
      <section>
        <div class="row">
          <h2>{counted(communities.length, "community", "communities")}</h2>
          {props.quickDownloads}
        </div>
        {record.verdict && !shownLevel.value && <VerdictText verdict={record.verdict} />}
        <GroupByLinks record={record} />
        <LevelSteps record={record} />
        <p class="hint run-line">
          {record.title}, seed {record.seed},{" "}
          {record.threads > 0
            ? `in ${record.seconds.toFixed(2)} s on ${counted(record.threads, "thread")}`
            : record.edited
              ? "edited"
              : "as it was saved"}
          .{chosen.length > 0 && ` It chose ${chosen.join(", ")}.`}{" "}
          <HelpLink topic="trust">Can I trust this?</HelpLink>
        </p>
        <Notes notes={record.notes.filter((note) => !shownElsewhere.includes(note))} />
        {record.groupings.length > 1 && (
          <div class="row parts">
            {record.groupings.map(({ name }, part) => (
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
        <ColumnRelevance columns={columns} />
        {props.allDownloads}
        {isResultShown.value && !record.edited && <Stability run={record} />}
      </section>
      <Cards groups={shownGroups.value} grouping={shownGrouping.value} />
    </>
  );
}
