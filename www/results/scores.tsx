import type { Score } from "coterie-wasm";
import type { JSX } from "preact";
import { twoDecimals } from "../ui/format";

export function scoreLists(scores: Score[]): JSX.Element[] {
  const titles = [...new Set(scores.map((score) => score.group))];
  return titles.map((title) => (
    <div key={title}>
      <h3>{title}</h3>
      <dl class="scores">
        {scores
          .filter((score) => score.group === title)
          .map((score) => (
            <div key={score.id} title={score.help}>
              <dt>{score.title}</dt>
              <dd>{twoDecimals(score.value)}</dd>
            </div>
          ))}
      </dl>
    </div>
  ));
}

export function Scores({ scores }: { scores: Score[] }): JSX.Element {
  return (
    <>
      {scoreLists(scores.filter((score) => score.is_main))}
      <details>
        <summary>More scores</summary>
        {scoreLists(scores.filter((score) => !score.is_main))}
      </details>
    </>
  );
}
