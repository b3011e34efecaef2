import { action, adapt, defineConfig, defineDomain, suite, unit } from "../../mod.ts";

const spans = [];

const domain = defineDomain({
  name: "std",
  actions: {
    run: action(),
    emit: action({ telemetry: ({ declared }) => ({ span: "s", attributes: { value: declared } }) }),
  },
});

const adapter = adapt(domain, {
  protocol: {
    ...unit(() => 0),
    telemetry: { getSpans: () => spans, reset: () => spans.length = 0 },
  },
  actions: {
    run: (_ctx, fn) => fn(),
    emit: (_ctx, { sent }) =>
      spans.push({ traceId: "t", spanId: "s", name: "s", attributes: { value: sent } }),
  },
});

defineConfig({ adapters: [adapter], telemetry: { timeout: 20 } });
Deno.env.set("AVER_TELEMETRY_MODE", "fail");

export const { test } = suite(domain);
