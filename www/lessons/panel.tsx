// The left panel during a lesson.

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { save } from "../exporting";
import { twoPlaces } from "../format";
import { Credit } from "../panels/examples";
import { Field } from "../panels/field";
import { openRun } from "../runs";
import { data, run, runs } from "../state";
import { scoreOf } from "../views/run-table";
import { adjust, adjusted, builtIn, goTo, leave, type Place, stepRuns } from "./teaching";

function StepScores(): JSX.Element | null {
  const rows = stepRuns.value.flatMap(({ label, number }) =>
    runs.value.filter((each) => each.number === number).map((kept) => ({ label, kept })),
  );
  const shown = ["f1", "modularity"].flatMap((id) => scoreOf(rows[0]?.kept, id) ?? []);
  if (rows.length === 0) return null;
  return (
    <table class="grid runs step-scores">
      <thead>
        <tr>
          <td />
          <th scope="col">Groups</th>
          {shown.map(({ id, title, help }) => (
            <th scope="col" key={id} title={help}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ label, kept }) => (
          <tr key={label} aria-current={rows.length > 1 && kept.number === run.value?.number}>
            <th scope="row">
              <button type="button" class="link" onClick={() => openRun(kept)}>
                {label}
              </button>
            </th>
            <td>{kept.groupings[0]?.communities.length}</td>
            {shown.map(({ id }) => (
              <td key={id}>{twoPlaces(scoreOf(kept, id)?.value ?? 0)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function LessonPanel(place: Place): JSX.Element | null {
  const [{ id, content, at }, heading] = [place, useRef<HTMLHeadingElement>(null)];
  const step = content.steps[at];
  useEffect(() => {
    heading.current?.closest("aside")?.scrollTo({ top: 0 });
    heading.current?.focus({ preventScroll: true });
  }, [step]);
  if (!step) return null;
  const form = {
    values: { ...step.link.origin, ...step.link.settings, ...adjusted.value },
    change: adjust,
    preview: adjust,
  };
  const ids = [...builtIn.keys()];
  const nextId = id && ids.includes(id) ? ids[ids.indexOf(id) + 1] : undefined;
  const [next, isLast] = [builtIn.get(nextId ?? ""), at + 1 === content.steps.length];
  return (
    <aside class="side controls lesson" aria-label="Lesson">
      <div class="row">
        <h1>{content.title}</h1>
        <button type="button" aria-label="Leave the lesson" onClick={leave}>
          ✕
        </button>
      </div>
      <section key={at}>
        <h2 ref={heading} tabIndex={-1}>
          <span class="hint">
            Step {at + 1} of {content.steps.length}
          </span>{" "}
          {step.title}
        </h2>
        {step.text.split(/\n\s*\n/).map((paragraph, number) => (
          <p key={number}>{paragraph}</p>
        ))}
        <p class="try">
          <b>Try:</b> {step.try}
        </p>
        {step.controls.map(({ param, notch }) => (
          <Field key={param.name} param={param} notch={notch} form={form} />
        ))}
        <StepScores />
        <p>
          <b>Question:</b> {step.question}
        </p>
        <details>
          <summary>Show the answer</summary>
          <p>{step.answer}</p>
        </details>
      </section>
      <div class="row turn">
        <button type="button" disabled={at === 0} onClick={() => goTo({ ...place, at: at - 1 })}>
          Back
        </button>
        <button
          type="button"
          class="primary"
          onClick={isLast ? leave : () => goTo({ ...place, at: at + 1 })}
        >
          {isLast ? "Finish" : "Next"}
        </button>
        {isLast && next && (
          <button type="button" onClick={() => goTo({ id: nextId, content: next, at: 0 })}>
            Next lesson
          </button>
        )}
      </div>
      {data.value?.example && <Credit example={data.value.example} />}
      <button
        type="button"
        class="link hint"
        onClick={() => save(`${id ?? "lesson"}.toml`, async () => new Blob([content.source]))}
      >
        Download this lesson, to make your own
      </button>
    </aside>
  );
}
