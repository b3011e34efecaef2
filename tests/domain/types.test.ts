import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";
import { includes, RUNTIME, test, until } from "../support/harness.ts";
import { projectTest, ROOT } from "../support/project.ts";

const FILE = new URL("./typed.ts", import.meta.url);

/** What Deno's language server shows over the end of each of `phrases`. */
async function hovers(phrases) {
  const text = readFileSync(FILE, "utf8");
  const server = spawn(process.execPath, ["lsp"], { cwd: ROOT, stdio: ["pipe", "pipe", "ignore"] });
  const closed = new Promise((resolve) => server.on("close", resolve));
  let output = "";
  server.stdout.setEncoding("utf8").on("data", (chunk) => output += chunk);
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${new TextEncoder().encode(body).length}\r\n\r\n${body}`);
  };
  const ask = async (id, method, params) => {
    send({ id, method, params });
    const answer = () =>
      output.split(/Content-Length: \d+\r\n\r\n/).find((m) => m.endsWith(`"id":"${id}"}`));
    await until(answer, method);
    return JSON.parse(answer()).result;
  };
  try {
    const rootUri = new URL("../..", import.meta.url).href;
    await ask("start", "initialize", {
      rootUri,
      workspaceFolders: [{ uri: rootUri, name: "aver" }],
      capabilities: {},
      initializationOptions: { enable: true, config: `${ROOT}deno.json` },
    });
    send({ method: "initialized", params: {} });
    await until(() => output.includes("deno/didRefreshDenoConfigurationTree"), "deno.json");
    const textDocument = { uri: FILE.href, languageId: "typescript", version: 1, text };
    send({ method: "textDocument/didOpen", params: { textDocument } });
    const shown = [];
    for (const phrase of phrases) {
      const lines = text.slice(0, text.indexOf(phrase) + phrase.length - 1).split("\n");
      const position = { line: lines.length - 1, character: lines.at(-1).length };
      const { contents } = await ask(phrase, "textDocument/hover", { textDocument, position });
      shown.push(
        [contents].flat().map((part) => part.value ?? part).join(" ").replace(/\s+/g, " "),
      );
    }
    return shown;
  } finally {
    server.kill();
    await closed;
  }
}

// Types are the same on both runtimes, and only Deno checks them.
if (RUNTIME === "deno") {
  test("right programs compile, and wrong ones do not", () => {
    const { status, stderr } = spawnSync(process.execPath, ["check", FILE.href], {
      cwd: ROOT,
      encoding: "utf8",
    });
    assert.equal(status, 0, stderr);
  });

  projectTest("a mistake in adapt() is blamed on its own line, and no other", {}, async (p) => {
    const right = [
      "adapt(shop, {",
      "protocol: withFixture(unit(() => [1]), { afterSetup: (ctx) => ctx.pop() }),",
      "actions: {",
      "add: (ctx, n) => ctx.push(n),",
      "clear() {},",
      "},",
      "queries: {",
      `state: async (ctx) => ctx[0] ? "open" : "shut",`,
      "total: (ctx) => ctx.length,",
      "},",
      "});",
    ];
    const mistakes = [
      [8, `total: () => "1",`],
      [8, "async total(ctx) { await ctx; },"],
      [8, "total: 1,"],
      [3, "add: (_ctx, n: string) => n,"],
      [3, "add: (n: number) => n,"],
      [3, "add: (ctx) => ctx.add(),"],
      [4, "claer() {},"],
      [4, "clear() {}, total: () => 1,"],
      [4, "", 2],
      [9, "}, assertion: { holds() {} },"],
      [9, "}, assertions: { holds: (_ctx, n: string) => n },"],
    ];
    const lines = [
      `import { action, adapt, assertion, defineDomain, query, unit, withFixture } from "@aver/aver";`,
      `const shop = defineDomain({ name: "shop", actions: { add: action<number>(), clear: action() }, queries: { state: query<"open" | "shut">(), total: query<number>() }, assertions: { holds: assertion<number>() } })`,
      ".withDefaults({ assertions: { holds: async ({ query }, n) => await query.total() === n } });",
      ...right,
    ];
    const expected = mistakes.map(([at, wrong, blamed = at]) =>
      lines.push(...right.with(at, wrong)) - right.length + blamed + 1
    );
    const { out } = await p.write({ "a.ts": lines.join("\n") }).exec(["deno", "check", "a.ts"]);
    const found = out.split(/^TS\d+/m).slice(1).map((error) =>
      Number(/^ {4}at .*a\.ts:(\d+)/m.exec(error)[1])
    );
    assert.deepEqual([...new Set(found)], expected, out);
  });

  test("an editor shows the user's own types", async () => {
    const [add, clear, restock, label, qty] = await hovers([
      "given.add",
      "when.clear",
      "when.restock",
      "query.label",
      "(_ctx, { qty",
    ]);
    includes(add, "add: (payload: { name: string; qty: number; }) => StepPromise<void, never>");
    includes(clear, "clear: () => StepPromise<void, never>");
    includes(restock, "(payload: { qty?: number | undefined; }) => StepPromise<void, never>");
    includes(label, "(payload: string) => StepPromise<string, never>");
    includes(qty, "qty: number");
  });
}
