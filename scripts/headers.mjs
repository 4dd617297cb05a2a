// The headers that the page needs from a host. The service worker adds them if they are missing.

/** Browsers share memory between threads only on pages served with these. */
export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/**
 * A Content-Security-Policy that allows nothing but these sources.
 * @param {Record<"script" | "style" | "worker" | "connect" | "img", string>} sources
 */
export function policyOf({ script, ...others }) {
  const allowed = Object.entries({ script: `${script} 'wasm-unsafe-eval'`, ...others });
  const rules = allowed.map(([kind, source]) => `${kind}-src ${source}`);
  return ["default-src 'none'", ...rules, "base-uri 'none'", "form-action 'none'"].join("; ");
}

const OWN = "'self'";
export const POLICY = policyOf({ script: OWN, style: OWN, worker: OWN, connect: OWN, img: OWN });
