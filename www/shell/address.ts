// Keeps the URL and the page in step.

import { effect } from "@preact/signals";
import { data } from "../data/open-data";
import { lesson, openLessonById } from "../lessons/lesson";
import { followLink, openAtStart } from "../opening/open";
import { linkTo, parseFragment } from "../platform/fragment";
import { settings } from "../runs/settings";

/** Opens what the URL names, or else the last work. */
export async function openFromAddress(): Promise<void> {
  const link = parseFragment();
  return link.lessonStep.lesson
    ? openLessonById(link.lessonStep.lesson, link.lessonStep.step)
    : openAtStart(link);
}

export function syncAddress(): void {
  addEventListener("hashchange", () => {
    const link = parseFragment();
    if (link.lessonStep.lesson) return openLessonById(link.lessonStep.lesson, link.lessonStep.step);
    lesson.value = undefined;
    followLink(link);
  });
  let isFirst = true;
  effect(() => {
    const { id, stepIndex = 0 } = lesson.value ?? {};
    const link = id
      ? linkTo(undefined, { lesson: id, step: `${stepIndex + 1}` })
      : linkTo(data.value, settings.value);
    // The first pass must not overwrite the URL, which the page has yet to open.
    if (!isFirst) history.replaceState(null, "", link);
    isFirst = false;
  });
}
