// Picks topics from the upper levels of the hierarchy or, if there is none, from the columns.

import type { JSX } from "preact";
import { data } from "../data/open-data";
import { settings } from "./settings";

interface Props {
  id: string;
  value: string;
  set: (value: string) => void;
}

export function TopicPicker({ id, value, set }: Props): JSX.Element {
  const { topics = [], attributes = [] } = data.value?.summary ?? {};
  const columns = attributes.filter(({ kind }) => kind !== "name");
  const choices =
    topics.length > 0 && settings.value.hierarchy !== "false"
      ? topics
      : columns.map(({ name }) => ({ name, label: name, level: 0 }));
  const roots = choices.filter(({ level }) => level === 0).map(({ name }) => name);
  const picked = value === "auto" ? roots : value.split(";");
  // A topic from the URL, or of an earlier network, is listed too, so that it can be unticked.
  const unlisted = picked.filter((name) => !choices.some((choice) => choice.name === name));
  const listed = [...unlisted.map((name) => ({ name, label: name, level: 0 })), ...choices];
  const toggle = (name: string): void => {
    const others = picked.filter((other) => other !== name);
    set((others.length < picked.length ? others : [...picked, name]).join(";"));
  };
  if (choices.length === 0) return <p class="hint">They are listed once attributes are loaded.</p>;
  return (
    <fieldset id={id} class="choices" aria-label="Topics">
      {listed.map(({ name, label, level }, index) => (
        // A concept may stand under two parents, so its name alone is not a unique key.
        <label key={`${index} ${name}`} style={{ paddingLeft: `${level}rem` }}>
          <input
            type="checkbox"
            checked={picked.includes(name)}
            disabled={picked.length === 1 && picked[0] === name}
            onChange={() => toggle(name)}
          />{" "}
          {label}
        </label>
      ))}
    </fieldset>
  );
}
