// Lists the methods, generators and exports. The build asks the engine for them, so that the page
// need not wait for it.

import type { Export, GeneratorView, MethodInfo } from "coterie-wasm";
import declared from "../../target/generated/registry.json";

export const registry = declared as {
  methods: MethodInfo[];
  generators: GeneratorView[];
  exports: Export[];
};
