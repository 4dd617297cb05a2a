// Every run so far, with its scores and its time.

import type { Score } from "coterie-wasm";
import type { JSX } from "preact";
import { twoPlaces } from "../format";
import { departures, openRun } from "../runs";
import { allMethods, runAllMethods } from "../series";
import { type KeptRun, run, runs } from "../state";
import { comparedWith, drawerView } from "../viewing";

/** Of these the highest is the best. */
export const RANKED = ["f1", "overlapping_nmi", "nmi", "modularity"];
const SHOWN = [...RANKED, "coverage", "overlap"];

export function scoreOf(kept: KeptRun | undefined, id: string): Score | undefined {
  return kept?.groupings[0]?.scores.find((score) => score.id === id);
}

export function RunTable(): JSX.Element {
  const all = runs.value;
  const columns = SHOWN.flatMap((id) => scoreOf(all[0], id) ?? []);
  const best = columns.map(({ id }) =>
    Math.max(...all.map((each) => scoreOf(each, id)?.value ?? -Infinity)),
  );
  const compare = (number: number): void => {
    comparedWith.value = number;
    drawerView.value = "compare";
  };
  const row = (kept: KeptRun): JSX.Element => {
    const isShown = kept.number === run.value?.number;
    return (
      <tr key={kept.number} aria-current={isShown}>
        <th scope="row">
          <button type="button" class="link" onClick={() => openRun(kept)}>
            {kept.number}. {kept.title}
          </button>{" "}
          <span class="hint">{departures(kept)}</span>
        </th>
        <td>{kept.groupings[0]?.communities.length}</td>
        {columns.map(({ id }, at) => {
          const value = scoreOf(kept, id)?.value ?? Number.NaN;
          const isBest = all.length > 1 && RANKED.includes(id) && value === best[at];
          return <td key={id}>{isBest ? <mark>{twoPlaces(value)}</mark> : twoPlaces(value)}</td>;
        })}
        <td>{kept.threads > 0 ? `${twoPlaces(kept.seconds)} s` : "saved"}</td>
        <td>
          {!isShown && (
            <button
              type="button"
              class="link"
              aria-label={`Compare with run ${kept.number}`}
              onClick={() => compare(kept.number)}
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
            {all.map(row)}
            {allMethods.value.map(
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
