// The tabs below the picture, which open tables, comparisons and charts.

import type { JSX } from "preact";
import type { Graph } from "../engine/types";
import { Experiment } from "../lessons/experiment";
import { currentStep } from "../lessons/lesson";
import { type DrawerView, drawerView } from "../picture/views";
import { Comparison } from "../results/comparison";
import { HeatMap } from "../results/heat-map";
import { NodeTable } from "../results/node-table";
import { Convergence } from "../runs/convergence";
import { RunTable } from "../runs/run-table";
import { Sweep } from "../runs/sweep";

const VIEWS: [DrawerView, string, (props: { graph: Graph }) => JSX.Element][] = [
  ["nodes", "Nodes", NodeTable],
  ["attributes", "Heat map", HeatMap],
  ["runs", "Runs", RunTable],
  ["compare", "Compare", Comparison],
  ["sweep", "Sweep", Sweep],
  ["convergence", "Convergence", Convergence],
  ["experiment", "Experiment", Experiment],
];

export function Drawer({ graph }: { graph: Graph }): JSX.Element {
  const [open, title, View] = VIEWS.find(([view]) => view === drawerView.value) ?? [];
  const toggle = (view: DrawerView): void => {
    drawerView.value = view === open ? undefined : view;
  };
  return (
    <>
      <nav class="tabs" aria-label="Tables and comparisons">
        {VIEWS.filter(([view]) => view !== "experiment" || currentStep.value?.experiment).map(
          ([view, name]) => (
            <button
              type="button"
              key={view}
              aria-expanded={view === open}
              onClick={() => toggle(view)}
            >
              {name}
            </button>
          ),
        )}
      </nav>
      {View && (
        <section class="drawer" aria-label={`${title} view`}>
          <View graph={graph} />
        </section>
      )}
    </>
  );
}
