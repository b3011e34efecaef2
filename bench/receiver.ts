// Run by telemetry.ts under each runtime: a receiver, a sender in a second process, and a scenario.
import { spawn } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { action, adapt, defineDomain, suite } from "../mod.ts";
import { http } from "../protocols/http/mod.ts";
import { createOtlpReceiver } from "../src/telemetry/mod.ts";

const SPANS = 300_000;

const telemetry = createOtlpReceiver();
const url = `http://127.0.0.1:${await telemetry.start()}/v1/traces`;

/** Sends the spans, and gives how many a second arrived. */
async function load(encoding: string): Promise<number> {
  telemetry.reset();
  const sender = spawn("bun", [
    fileURLToPath(new URL("./sender.ts", import.meta.url)),
    url,
    encoding,
    `${SPANS}`,
  ]);
  sender.stderr.pipe(process.stderr);
  const [seconds] = await once(sender.stdout, "data");
  if (telemetry.getSpans().length !== SPANS) throw new Error("Spans were lost.");
  return SPANS / Number(seconds);
}

function app(request: Request): Promise<Response> {
  const traceId = request.headers.get("traceparent")!.split("-")[1]!;
  const spans = [{ traceId, spanId: traceId.slice(16), name: "pay" }];
  const body = JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans }] }] });
  return fetch(url, { method: "POST", body, headers: { "content-type": "application/json" } });
}

const shop = defineDomain({
  name: "shop",
  actions: { pay: action({ telemetry: { span: "pay" } }) },
});
const protocol = http({ app: () => app, telemetry });
const { setup, act, teardown, getTrace } = suite(
  shop,
  adapt(shop, { protocol, actions: { pay: (ctx) => ctx.get("/") } }),
);

/** The median time of a checked step. */
async function stepMs(): Promise<number> {
  for (let n = 0; n < 300; n++) await act.pay();
  return getTrace().slice(-300).map(({ durationMs }) => durationMs!).sort((a, b) => a - b)[150]!;
}

await setup();
await stepMs();
const emptyMs = await stepMs();
const rates = { protobuf: await load("protobuf"), json: await load("json") };
const fullMs = await stepMs();
if (telemetry.getSpans().length < SPANS) throw new Error("The steps ran on an empty receiver.");
await teardown();
await telemetry.stop();
console.log(JSON.stringify({ rates, emptyMs, fullMs }));
