import { effect } from "@preact/signals";
import { render } from "preact";
import { App } from "./app";
import { isUntouched } from "./data/open-data";
import { openHelpFromAddress } from "./help/link";
import { autosave } from "./opening/stored-work";
import { recordChanges } from "./opening/undo";
import { ensureIsolation } from "./platform/hosting";
import { warmUp } from "./runs/warm-up";
import { askBeforeOpening, openFromAddress, syncAddress } from "./shell/address";
import { watchForInterruption } from "./shell/interruption";
import { pageState, result } from "./shell/page-api";
import { startEngine } from "./tasks/engine";
import "./styles/base.css";
import "./styles/cards.css";
import "./styles/drawer.css";
import "./styles/charts.css";
import "./styles/frame.css";
import "./styles/lessons.css";
import "./styles/panels.css";
import "./styles/review.css";
import "./styles/stage.css";
import "./styles/tables.css";

declare global {
  interface Window {
    coterie: { result: typeof result };
  }
}

render(<App />, document.body.appendChild(document.createElement("div")));
effect(() => {
  document.body.dataset.state = pageState.value;
});
syncAddress();
autosave();
recordChanges();
const wasInterrupted = watchForInterruption();
const startup = ensureIsolation(isUntouched).then(() => {
  openHelpFromAddress();
  const opened = wasInterrupted ? askBeforeOpening() : openFromAddress();
  // A failure to start is reported when the engine is first needed.
  Promise.all([startEngine(), opened])
    .then(warmUp)
    .catch(() => {});
  return opened;
});
window.coterie = { result: () => startup.then(result) };
