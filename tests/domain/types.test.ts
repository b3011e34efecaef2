import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";
import { includes, RUNTIME, test, until } from "../support/harness.ts";
import { ROOT } from "../support/project.ts";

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

  test("an editor shows the user's own types", async () => {
    const [add, clear, restock, label, qty] = await hovers([
      "given.add",
      "when.clear",
      "when.restock",
      "query.label",
      "(_ctx, { qty",
    ]);
    includes(add, "add: (payload: { name: string; qty: number; }) => Promise<void>");
    includes(clear, "clear: () => Promise<void>");
    includes(restock, "(payload: { qty?: number | undefined; }) => Promise<void>");
    includes(label, "(payload: string) => Promise<string>");
    includes(qty, "qty: number");
  });
}
