import { suite } from "../../mod.ts";
import { explore } from "../../src/explore/explore.ts";

/** Explores in this process. */
export const run = (...args) => explore(requestFor(...args));

/** A search with a fixed seed and few sequences, unless the options say otherwise. */
export const requestFor = (adapters, options, request) => ({
  where: "explore()",
  name: "test",
  bindings: adapters.map((adapter) => ({ domain: adapter.domain, adapter })),
  options: { seed: 1, runs: 40, ...options },
  prepare() {},
  replay: (seed) => `again ${seed}`,
  ...request,
});

/** Whether the first scenario in a failure passes on an adapter. */
export async function passesOn(adapter, failure) {
  const steps = suite(adapter.domain, adapter);
  const source = /^test\([^]*?^\}\);/m.exec(failure)[0].replaceAll(": unknown", "");
  await steps.setup();
  try {
    return await new Function("test", `return ${source}`)((_name, body) =>
      body({ ...steps, given: steps.act, when: steps.act, then: steps.assert }).then(
        () => true,
        () => false,
      )
    );
  } finally {
    await steps.teardown();
  }
}
