// Keeps the URL and the page in step.

import { effect } from "@preact/signals";
import { lesson, openLessonById } from "./lessons/teaching";
import { inFragment, linkTo } from "./link";
import { followLink, openAtStart } from "./opening";
import { settings } from "./settings";
import { data } from "./state";

/** Opens what the URL names, or else the last work. */
export async function enter(): Promise<void> {
  const link = inFragment();
  return link.place.lesson ? openLessonById(link.place.lesson, link.place.step) : openAtStart(link);
}

export function keepAddress(): void {
  addEventListener("hashchange", () => {
    const link = inFragment();
    if (link.place.lesson) return openLessonById(link.place.lesson, link.place.step);
    lesson.value = undefined;
    followLink(link);
  });
  let isFirst = true;
  effect(() => {
    const { id, at = 0 } = lesson.value ?? {};
    const link = id
      ? linkTo(undefined, { lesson: id, step: `${at + 1}` })
      : linkTo(data.value, settings.value);
    // At first the URL is ahead of the page.
    if (!isFirst) history.replaceState(null, "", link);
    isFirst = false;
  });
}
