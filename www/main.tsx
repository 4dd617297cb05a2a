import { effect } from "@preact/signals";
import { render } from "preact";
import { result } from "./actions";
import { openFromAddress, syncAddress } from "./address";
import { App } from "./app";
import { ensureIsolation } from "./hosting";
import { warmUp } from "./rehearsal";
import { pageState } from "./state";
import { autosaveResults } from "./store";
import { startEngine } from "./tasks";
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
autosaveResults();
const startup = ensureIsolation().then(() => {
  const opened = openFromAddress();
  // A failure to start is reported when the engine is first needed.
  Promise.all([startEngine(), opened])
    .then(warmUp)
    .catch(() => {});
  return opened;
});
window.coterie = { result: () => startup.then(result) };
