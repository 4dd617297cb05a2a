// The method picker, and the form for its parameters.

import type { Param } from "coterie-wasm";
import type { JSX } from "preact";
import { data } from "../data/open-data";
import { MAX_THREADS, usableThreads } from "../engine/client";
import { registry } from "../engine/registry";
import { canShareMemory } from "../engine/thread";
import { HelpLink } from "../help/link";
import { stepDown } from "../tasks/engine";
import { changeSettings, chooseMethod, drawNewSeed, previewSettings, runAgain } from "./actions";
import { Field } from "./field";
import { DEFAULT_SEED, MAX_SEED } from "./request";
import { ScopePanel } from "./scope-panel";
import { currentMethod, settings } from "./settings";

export const SEED_PARAM: Param = {
  name: "seed",
  title: "Seed",
  help: "The same data, settings and seed always give the same communities.",
  default: DEFAULT_SEED,
  advanced: true,
  accepts: { kind: "number", min: 0, max: MAX_SEED, whole: true, auto: false },
};

const THREADS_PARAM: Param = {
  name: "threads",
  title: "Threads",
  help: "More threads are faster, and give the same communities.",
  default: usableThreads(undefined),
  advanced: true,
  accepts: { kind: "number", min: 1, max: MAX_THREADS, whole: true, auto: false },
};

function whyOneThread(): string | undefined {
  if (stepDown.value === "crash") return "The page's threads failed in this browser";
  if (stepDown.value) return "The page could not start its threads in this browser";
  if (canShareMemory) return undefined;
  if (crossOriginIsolated) return "This browser gives the page no shared memory";
  if (location.protocol === "file:") return "The page was opened from disk";
  return self === top ? "This host does not isolate the page" : "The page is in a frame";
}

export function MethodPanel(): JSX.Element {
  const oneThread = whyOneThread();
  const methods = registry.methods;
  const form = { values: settings.value, change: changeSettings, preview: previewSettings };
  const method = currentMethod.value;
  const id = method?.id ?? settings.value.method ?? "";
  const fields = (advanced: boolean): JSX.Element[] | undefined =>
    method?.params
      .filter((param) => param.advanced === advanced)
      .map((param) => <Field key={param.name} param={param} form={form} />);
  return (
    <section>
      <div class="row">
        <h2>
          <label for="method">Method</label>
        </h2>
        <HelpLink topic="which-method">Which method?</HelpLink>
      </div>
      <select id="method" value={id} onChange={(event) => chooseMethod(event.currentTarget.value)}>
        {!method && <option value={id}>Choose one</option>}
        {methods.map((option) => (
          <option key={option.id} value={option.id}>
            {option.title}
          </option>
        ))}
      </select>
      <p class="hint">{method?.summary}</p>
      {fields(false)}
      <details>
        <summary>Advanced</summary>
        {fields(true)}
        <Field param={SEED_PARAM} form={form}>
          <button type="button" onClick={drawNewSeed}>
            New seed
          </button>
        </Field>
        {!oneThread && <Field param={THREADS_PARAM} form={form} />}
        <p class="hint">{method?.reference}</p>
      </details>
      {data.value && <ScopePanel summary={data.value.summary} />}
      <div class="row">
        <button type="button" class="primary" disabled={!data.value} onClick={runAgain}>
          Run
        </button>
        <button type="button" onClick={() => chooseMethod(method?.id ?? "")}>
          Reset settings
        </button>
      </div>
      {oneThread && (
        <p class="hint">{oneThread}, so it computes on one thread. The results are the same.</p>
      )}
    </section>
  );
}
