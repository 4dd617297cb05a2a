import { effect } from "@preact/signals";
import { render } from "preact";
import { loadRegistry, result } from "./actions";
import { App } from "./app";
import { keepFragment } from "./link";
import { followFragment, openAtStart } from "./opening";
import { settings } from "./settings";
import { pageState } from "./state";
import { rememberResults } from "./store";
import "./styles/base.css";
import "./styles/cards.css";
import "./styles/drawer.css";
import "./styles/charts.css";
import "./styles/frame.css";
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
addEventListener("hashchange", followFragment);
loadRegistry();
rememberResults();
const restoring = openAtStart();
keepFragment(settings);
window.coterie = { result: () => restoring.then(result) };
