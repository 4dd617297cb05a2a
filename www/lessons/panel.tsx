// This panel replaces the left one during a lesson.

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Credit } from "../data/credit";
import { data } from "../data/open-data";
import { saveFile } from "../exports/downloads";
import { Field } from "../runs/field";
import { runs, scoreOf, shownRun } from "../runs/records";
import { openRun } from "../runs/running";
import { twoDecimals } from "../ui/format";
import {
  adjustments,
  adjustStep,
  builtInLessons,
  goToLessonStep,
  type LessonPosition,
  leaveLesson,
  stepRuns,
} from "./lesson";

function StepScores(): JSX.Element | null {
  const rows = stepRuns.value.flatMap(({ label, number }) =>
    runs.value.filter((other) => other.number === number).map((record) => ({ label, record })),
  );
  const shown = ["f1", "modularity"].flatMap((id) => scoreOf(rows[0]?.record, id) ?? []);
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
        {rows.map(({ label, record }) => (
          <tr
            key={label}
            aria-current={rows.length > 1 && record.number === shownRun.value?.number}
          >
            <th scope="row">
              <button type="button" class="link" onClick={() => openRun(record)}>
                {label}
              </button>
            </th>
            <td>{record.groupings[0]?.communities.length}</td>
            {shown.map(({ id }) => (
              <td key={id}>{twoDecimals(scoreOf(record, id)?.value ?? 0)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function LessonPanel(position: LessonPosition): JSX.Element | null {
  const { id, content, stepIndex } = position;
  const heading = useRef<HTMLHeadingElement>(null);
  const step = content.steps[stepIndex];
  useEffect(() => {
    heading.current?.closest("aside")?.scrollTo({ top: 0 });
    heading.current?.focus({ preventScroll: true });
  }, [step]);
  if (!step) return null;
  const form = {
    values: { ...step.link.origin, ...step.link.settings, ...adjustments.value },
    change: adjustStep,
    preview: adjustStep,
  };
  const ids = [...builtInLessons.keys()];
  const nextId = id && ids.includes(id) ? ids[ids.indexOf(id) + 1] : undefined;
  const next = builtInLessons.get(nextId ?? "");
  const isLast = stepIndex + 1 === content.steps.length;
  return (
    <aside class="side controls lesson" aria-label="Lesson">
      <div class="row">
        <h1>{content.title}</h1>
        <button type="button" aria-label="Leave the lesson" onClick={leaveLesson}>
          ✕
        </button>
      </div>
      <section key={stepIndex}>
        <h2 ref={heading} tabIndex={-1}>
          <span class="hint">
            Step {stepIndex + 1} of {content.steps.length}
          </span>{" "}
          {step.title}
        </h2>
        {step.text.split(/\n\s*\n/).map((paragraph, number) => (
          <p key={number}>{paragraph}</p>
        ))}
        <p class="try">
          <b>Try:</b> {step.try}
        </p>
        {step.controls.map(({ param, sliderStep }) => (
          <Field key={param.name} param={param} sliderStep={sliderStep} form={form} />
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
        <button
          type="button"
          disabled={stepIndex === 0}
          onClick={() => goToLessonStep({ ...position, stepIndex: stepIndex - 1 })}
        >
          Back
        </button>
        <button
          type="button"
          class="primary"
          onClick={
            isLast ? leaveLesson : () => goToLessonStep({ ...position, stepIndex: stepIndex + 1 })
          }
        >
          {isLast ? "Finish" : "Next"}
        </button>
        {isLast && next && (
          <button
            type="button"
            onClick={() => goToLessonStep({ id: nextId, content: next, stepIndex: 0 })}
          >
            Next lesson
          </button>
        )}
      </div>
      {data.value?.example && <Credit example={data.value.example} />}
      <button
        type="button"
        class="link hint"
        onClick={() => saveFile(`${id ?? "lesson"}.toml`, async () => new Blob([content.source]))}
      >
        Download this lesson, to make your own
      </button>
    </aside>
  );
}
