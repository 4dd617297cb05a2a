// A table of every run so far, with its scores and its time.

import type { JSX } from "preact";
import { drawerView } from "../picture/views";
import { twoDecimals } from "../ui/format";
import {
  comparedWith,
  describeChanges,
  RANKED_SCORES,
  type RunRecord,
  runs,
  scoreOf,
  shownRun,
} from "./records";
import { openRun } from "./running";
import { allMethodsOutcomes, runAllMethods } from "./series";

const SHOWN_SCORES = [...RANKED_SCORES, "coverage", "overlap"];

export function RunTable(): JSX.Element {
  const records = runs.value;
  const columns = SHOWN_SCORES.flatMap((id) => scoreOf(records[0], id) ?? []);
  const best = columns.map(({ id }) =>
    Math.max(...records.map((record) => scoreOf(record, id)?.value ?? -Infinity)),
  );
  const compare = (number: number): void => {
    comparedWith.value = number;
    drawerView.value = "compare";
  };
  const row = (record: RunRecord): JSX.Element => {
    const isShown = record.number === shownRun.value?.number;
    return (
      <tr key={record.number} aria-current={isShown}>
        <th scope="row">
          <button type="button" class="link" onClick={() => openRun(record)}>
            {record.number}. {record.title}
          </button>{" "}
          <span class="hint">{describeChanges(record)}</span>
        </th>
        <td>{record.groupings[0]?.communities.length}</td>
        {columns.map(({ id }, index) => {
          const value = scoreOf(record, id)?.value ?? Number.NaN;
          const isBest = records.length > 1 && RANKED_SCORES.includes(id) && value === best[index];
          return (
            <td key={id}>{isBest ? <mark>{twoDecimals(value)}</mark> : twoDecimals(value)}</td>
          );
        })}
        <td>
          {record.threads > 0
            ? `${twoDecimals(record.seconds)} s`
            : record.edited
              ? "edited"
              : "saved"}
        </td>
        <td>
          {!isShown && (
            <button
              type="button"
              class="link"
              aria-label={`Compare with run ${record.number}`}
              onClick={() => compare(record.number)}
            >
              Compare
            </button>
          )}
        </td>
      </tr>
    );
  };
  return (
    <>
      <div class="row">
        <button type="button" class="primary" onClick={runAllMethods}>
          Run all methods
        </button>
        <p class="hint">
          Each with its defaults. Click a run to show it. The highest scores are marked.
        </p>
      </div>
      <div class="scroller">
        <table class="grid runs">
          <thead>
            <tr>
              <th>Run</th>
              <th>Groups</th>
              {columns.map(({ id, title, help }) => (
                <th scope="col" key={id} title={help}>
                  {title}
                </th>
              ))}
              <th>Time</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {records.map(row)}
            {allMethodsOutcomes.value.map(
              ({ title, failure }) =>
                failure && (
                  <tr key={title} class="hint">
                    <th scope="row">{title}</th>
                    <td class="remark" colSpan={columns.length + 3}>
                      {failure}
                    </td>
                  </tr>
                ),
            )}
          </tbody>
        </table>
      </div>
    </>
  );
}
