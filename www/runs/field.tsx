// One parameter's control, made from its declaration in the registry.

import type { Param } from "coterie-wasm";
import type { ComponentChildren, JSX } from "preact";
import { useId, useState } from "preact/hooks";
import type { Settings } from "../platform/fragment";
import { TopicPicker } from "./topic-picker";

const AUTO = "auto";
const MAX_SLIDER_STEPS = 20;

interface ControlProps {
  id: string;
  param: Param;
  value: string;
  set: (value: string) => void;
  /** This is called while a slider moves, and `set` when it is released. */
  preview: (value: string) => void;
  sliderStep?: number;
}

type Edit = { currentTarget: { value: string } };

/** A factor's slider holds its logarithm, so that 1 is in the middle. */
function fromLogScale({ value }: HTMLInputElement): Edit {
  return { currentTarget: { value: `${Number((10 ** Number(value)).toPrecision(2))}` } };
}

function Control({
  id,
  param: { name, title, accepts },
  value,
  set,
  preview,
  sliderStep,
}: ControlProps): JSX.Element {
  // The draft holds what is being typed or dragged, which a new render of the form must not undo.
  const [draft, setDraft] = useState<string>();
  const edits = {
    onInput: ({ currentTarget }: Edit) => setDraft(currentTarget.value),
    onChange: ({ currentTarget }: Edit) => {
      set(currentTarget.value);
      setDraft(undefined);
    },
  };
  const shown = draft ?? value;
  if (accepts.kind === "choice") {
    return (
      <select id={id} name={name} value={shown} {...edits}>
        {accepts.options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.title}
          </option>
        ))}
      </select>
    );
  }
  if (accepts.kind === "flag") {
    const isOn = ["true", "on", "yes", "1"].includes(value.toLowerCase());
    return (
      <input id={id} name={name} type="checkbox" checked={isOn} onChange={() => set(`${!isOn}`)} />
    );
  }
  if (accepts.kind === "topics") return <TopicPicker id={id} value={value} set={set} />;
  const { min, max, whole, auto } = accepts;
  const range = { min, max, ...edits };
  const slide = (edit: Edit): void => {
    edits.onInput(edit);
    preview(edit.currentTarget.value);
  };
  return (
    <>
      {(sliderStep !== undefined ||
        (min * max !== 1 && (whole ? max <= MAX_SLIDER_STEPS : max === 1))) && (
        <input
          type="range"
          aria-label={`${title} slider`}
          step={sliderStep ?? (whole ? 1 : 0.05)}
          value={shown}
          {...range}
          onInput={slide}
        />
      )}
      {sliderStep === undefined && min * max === 1 && (
        <input
          type="range"
          aria-label={`${title} slider`}
          min={Math.log10(min)}
          max={Math.log10(max)}
          step={0.05}
          value={Math.log10(Number(shown))}
          onInput={({ currentTarget }) => slide(fromLogScale(currentTarget))}
          onChange={({ currentTarget }) => edits.onChange(fromLogScale(currentTarget))}
        />
      )}
      <input
        id={id}
        name={name}
        type="number"
        step={whole ? 1 : "any"}
        value={shown === AUTO ? "" : shown}
        placeholder={auto ? AUTO : undefined}
        {...range}
      />
    </>
  );
}

/** A form holds the values that the user has set, and receives the changes. */
export interface Form {
  values: Settings;
  change: (changes: Settings) => void;
  preview?: (changes: Settings) => void;
}

export function Field(props: {
  param: Param;
  form: Form;
  /** With this, a number always gets a slider, whose steps are this far apart. */
  sliderStep?: number;
  children?: ComponentChildren;
}): JSX.Element {
  const { param, form, sliderStep, children } = props;
  const id = useId();
  const [showsHelp, setShowsHelp] = useState(false);
  const value = form.values[param.name] ?? `${param.default}`;
  const canBeAuto = param.accepts.kind === "number" && param.accepts.auto;
  const set = (next: string): void =>
    form.change({ [param.name]: next === "" && canBeAuto ? AUTO : next });
  return (
    <div class={`field ${param.accepts.kind}`}>
      <span>
        <label for={id}>{param.title}</label>
        <button
          type="button"
          class="help"
          aria-label={`About ${param.title}`}
          aria-expanded={showsHelp}
          onClick={() => setShowsHelp(!showsHelp)}
        >
          ?
        </button>
      </span>
      <div class="row">
        <Control
          id={id}
          param={param}
          value={value}
          set={set}
          sliderStep={sliderStep}
          preview={(next) => form.preview?.({ [param.name]: next })}
        />
        {canBeAuto && value !== AUTO && (
          <button type="button" onClick={() => set(AUTO)}>
            Auto
          </button>
        )}
        {children}
      </div>
      {showsHelp && <p class="hint">{param.help}</p>}
    </div>
  );
}
