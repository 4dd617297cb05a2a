import type { JSX } from "preact";
import { builtIn, goTo } from "./teaching";

export function LessonList(): JSX.Element {
  return (
    <div class="offers">
      {[...builtIn].map(([id, content], at) => (
        <button type="button" class="example" key={id} onClick={() => goTo({ id, content, at: 0 })}>
          <strong>
            {at + 1}. {content.title}
          </strong>
          <span class="hint">{content.summary}</span>
        </button>
      ))}
    </div>
  );
}
