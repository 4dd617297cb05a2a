// Turns a lesson's steps, by its buttons or by the keys that a presenter's clicker sends.

import { isPresenting } from "../picture/views";
import { keepAddress } from "../platform/history";
import { goToLessonStep, type LessonPosition, lesson } from "./lesson";

const STEPS_BY_KEY: Record<string, number> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  PageUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  PageDown: 1,
};

/** Goes to a step, and leaves the present one in the browser's history for its Back button. */
export function turnTo(position: LessonPosition): void {
  if (!position.content.steps[position.stepIndex]) return;
  keepAddress();
  goToLessonStep(position);
}

/**
 * A slider or the picture keeps the focus after it is used, so these keys are taken before they get
 * there. Typing keeps its arrows, and ↑ and ↓ still work a slider or a list. A dialog keeps them all.
 */
export function onPresenterKey(event: KeyboardEvent): void {
  const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event;
  const steps = STEPS_BY_KEY[key];
  const position = lesson.value;
  if (!isPresenting.value || !position || !steps || altKey || ctrlKey || metaKey || shiftKey)
    return;
  const isIn = (selector: string): boolean => target instanceof Element && target.matches(selector);
  if (isIn("dialog *")) return;
  if (key.startsWith("Arrow") && isIn("[type=search], [type=text], [type=number]")) return;
  if (/^Arrow(Up|Down)/.test(key) && isIn("[type=range], select")) return;
  event.preventDefault();
  event.stopPropagation();
  turnTo({ ...position, stepIndex: position.stepIndex + steps });
}
