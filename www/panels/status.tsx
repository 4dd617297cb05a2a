// Progress, cancelling, errors and the warning of chance, over the top of the stage.

import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { dismissMessage, runAgain } from "../actions";
import { Refused } from "../engine/client";
import type { Progress, Source } from "../engine/types";
import { counted } from "../format";
import { openSource } from "../opening";
import { TooLarge } from "../room";
import { activity, data, isChance, run } from "../state";
import { cancel, task } from "../tasks";
import { Picker, ROLES } from "./picker";

const LEAST_SECONDS_TIMED = 2;
const LEAST_DONE = 0.03;

/** A file may have failed only because it was taken for the wrong thing. */
function OtherRole({ file, source }: { file: string; source: Source }): JSX.Element {
  const retry = (value: string): void =>
    openSource({ ...source, choices: [...source.choices, { what: "role", of: file, value }] });
  const options = [["", "Read it as…"], ...Object.entries(ROLES)];
  return <Picker title={`Read ${file} as`} hidesTitle value="" options={options} onPick={retry} />;
}

function Elsewhere({ refusal: { command, dare } }: { refusal: TooLarge }): JSX.Element {
  const tryAnyway = (): void => {
    dare();
    runAgain();
  };
  return (
    <>
      <code>{command}</code>
      <button type="button" onClick={tryAnyway}>
        Try here anyway
      </button>
    </>
  );
}

/** At the pace so far, once there has been enough of it to tell. */
function timeLeft(started: number, done: number): string {
  const spent = (performance.now() - started) / 1000;
  if (spent < LEAST_SECONDS_TIMED || done < LEAST_DONE) return "";
  const left = (spent * (1 - done)) / done;
  return left < 90
    ? `about ${5 * Math.ceil(left / 5)} s left`
    : `about ${Math.round(left / 60)} min left`;
}

function Working({ step, done, threads }: Progress): JSX.Element {
  const started = useRef(0);
  // The reading before a run says nothing of its pace.
  if (threads === 0) started.current = performance.now();
  return (
    <div class="banner working">
      <div>
        <p role="status">
          {step}…{threads > 0 && <span class="hint"> on {counted(threads, "thread")}</span>}
        </p>
        <progress aria-label="Progress" value={done} />
        <p class="hint">{timeLeft(started.current, done)}</p>
      </div>
      <button type="button" onClick={cancel}>
        Cancel
      </button>
    </div>
  );
}

function Message({
  role,
  cause,
  children,
}: {
  role: "status" | "alert";
  cause?: unknown;
  children: string;
}): JSX.Element {
  return (
    <div class={`banner ${role}`}>
      <p role={role}>{children}</p>
      {cause instanceof Refused && cause.file && (
        <OtherRole file={cause.file} source={cause.source} />
      )}
      {cause instanceof TooLarge && <Elsewhere refusal={cause} />}
      {role === "status" && data.value && (
        <button type="button" onClick={task.again ?? runAgain}>
          Run again
        </button>
      )}
      <button type="button" onClick={dismissMessage}>
        Close
      </button>
    </div>
  );
}

export function Status(): JSX.Element | null {
  const [closed, setClosed] = useState<object>();
  const now = activity.value;
  const kept = run.value ? " The earlier result is still shown." : "";
  switch (now.kind) {
    case "idle":
      return isChance.value && closed !== run.value ? (
        <div class="banner warning">
          <p role="status">{run.value?.verdict?.warning}</p>
          <button type="button" onClick={() => setClosed(run.value)}>
            Close
          </button>
        </div>
      ) : null;
    case "cancelled":
      return <Message role="status">{`Cancelled.${kept}`}</Message>;
    case "failed":
      return (
        <Message role="alert" cause={now.cause}>
          {now.message + kept}
        </Message>
      );
    case "working":
      return <Working {...now.progress} />;
  }
}
