// Progress, cancelling, errors and the warning of chance, over the top of the stage.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { dismissMessage, runAgain } from "../actions";
import type { Refused } from "../engine/client";
import type { Source } from "../engine/types";
import { counted } from "../format";
import { openSource } from "../opening";
import { activity, data, isChance, run } from "../state";
import { cancel, task } from "../tasks";
import { Picker, ROLES } from "./picker";

/** A file may have failed only because it was taken for the wrong thing. */
function OtherRole({ file, source }: { file: string; source: Source }): JSX.Element {
  const retry = (value: string): void =>
    openSource({ ...source, choices: [...source.choices, { what: "role", of: file, value }] });
  const options = [["", "Read it as…"], ...Object.entries(ROLES)];
  return <Picker title={`Read ${file} as`} hidesTitle value="" options={options} onPick={retry} />;
}

function Message({
  role,
  refused,
  children,
}: {
  role: "status" | "alert";
  refused?: Refused;
  children: string;
}): JSX.Element {
  return (
    <div class={`banner ${role}`}>
      <p role={role}>{children}</p>
      {refused?.file && <OtherRole file={refused.file} source={refused.source} />}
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
        <Message role="alert" refused={now.refused}>
          {now.message + kept}
        </Message>
      );
    case "working": {
      const { step, done, threads } = now.progress;
      return (
        <div class="banner working">
          <div>
            <p role="status">
              {step}…{threads > 0 && <span class="hint"> on {counted(threads, "thread")}</span>}
            </p>
            <progress aria-label="Progress" value={done} />
          </div>
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        </div>
      );
    }
  }
}
