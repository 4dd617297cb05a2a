import { effect } from "@preact/signals";
import { render } from "preact";
import { result } from "./actions";
import { enter, keepAddress } from "./address";
import { App } from "./app";
import { isolate } from "./hosting";
import { rehearse } from "./rehearsal";
import { pageState } from "./state";
import { rememberResults } from "./store";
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
keepAddress();
rememberResults();
const entering = isolate().then(() => {
  const entered = enter();
  // A failure is told when the engine is first needed.
  Promise.all([startEngine(), entered])
    .then(rehearse)
    .catch(() => {});
  return entered;
});
window.coterie = { result: () => entering.then(result) };
