import type { JSX } from "preact";
import { useId } from "preact/hooks";

export function Picker(props: {
  title: string;
  hidesTitle?: boolean;
  value: string;
  /** Each option is a value and its title. */
  options: string[][];
  onPick: (value: string) => void;
}): JSX.Element {
  const id = useId();
  return (
    <span class="field">
      <label for={id} class={props.hidesTitle ? "visually-hidden" : undefined}>
        {props.title}
      </label>
      <select
        id={id}
        value={props.value}
        onChange={({ currentTarget }) => {
          props.onPick(currentTarget.value);
          // If the data cannot be read that way, the earlier choice still holds.
          currentTarget.value = props.value;
        }}
      >
        {props.options.map(([value, title]) => (
          <option key={value} value={value}>
            {title}
          </option>
        ))}
      </select>
    </span>
  );
}
