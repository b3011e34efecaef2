import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { namesOf } from "../../src/cli/init/names.ts";
import { excludes, includes, test } from "../support/harness.ts";
import { ROOT } from "../support/project.ts";
import { emptyFolderTest } from "../support/release.ts";

const aver = (p, ...args) => p.exec(["deno", "run", "-A", join(ROOT, "cli.ts"), ...args]);
const init = (p, ...args) => aver(p, "init", "--assert", "node", ...args);

test("any name gives a file inside the project, and a valid variable", () => {
  const forms = (
    typed,
  ) => [namesOf(typed).domain, namesOf(typed).file, namesOf(typed).variable("unit")];
  assert.deepEqual(forms("ShoppingCart"), ["shopping-cart", "shopping-cart", "shoppingCartUnit"]);
  assert.deepEqual(forms("2fa"), ["2fa", "2fa", "_2faUnit"]);
  assert.deepEqual(forms("../x"), ["x", "x", "xUnit"]);
  assert.deepEqual(forms("Crème brûlée"), ["creme-brulee", "creme-brulee", "cremeBruleeUnit"]);
  assert.match(forms("注文").join(), /^注文,x--[\da-f]{12},x\w+Unit$/);
});

emptyFolderTest("a second run adds to the project, and keeps what the user wrote", async (p) => {
  const settings =
    `\ufeff{\r\n\t// ours\r\n\t"imports": { "zod": "npm:zod@4" }, /* pinned */\r\n\t"test": { "include": ["unit/"] },\r\n}\r\n`;
  p.write({ "deno.jsonc": Buffer.from(settings, "utf16le"), ".gitignore": "/.aver\nbuild" });
  for (const domain of ["2fa", "../x", '注文 "`', "class"]) {
    (await init(p, "--domain", domain)).passes();
  }
  includes(
    p.read("deno.jsonc"),
    "// ours",
    "/* pinned */",
    `"npm:zod@4"`,
    /"unit\/",\s+"\*\*\/\*\.spec\.ts"/,
  );
  assert.equal(p.read(".gitignore"), "/.aver\nbuild\n*.received.*\n*.diff.*\n");
  assert.ok(!p.has("deno.json"));
  (await aver(p, "run")).passes("unit  4 passed");

  const before = p.list(".").map((name) => [name, p.read(name)]);
  (await init(p, "--domain", "2fa")).passes("has all of this already");
  assert.deepEqual(p.list(".").map((name) => [name, p.read(name)]), before);

  const config = p.read("aver.config.ts");
  p.write({
    "domains/x.ts": p.read("domains/x.ts").replace("addItem:", "rename: action(),\n    addItem:"),
  });
  (await init(p, "--domain", "x", "--protocol", "http")).passes(
    "yours to write",
    `import { xHttp } from "./adapters/x.http.ts";`,
  );
  assert.equal(p.read("aver.config.ts"), config);

  p.write({ "aver.config.ts": config.replace("adapters: [", "adapters: [...[], ") });
  (await init(p, "--domain", "new")).passes(
    "Add these to aver.config.ts",
    "adapters: [..., newUnit]",
  );
});

emptyFolderTest("--command scaffolds both adapters for a server that exists already", async (p) => {
  p.write({
    "my app.cjs":
      `require("node:http").createServer((_, out) => out.end(process.env.WORD)).listen(process.argv[2].slice(7));`,
  });
  for (const protocol of ["http", "playwright"]) {
    (await init(
      p,
      "--protocol",
      protocol,
      "--command",
      "WORD='`${a}' node \"my app.cjs\" --port=$PORT",
    )).passes();
  }
  includes(p.read("adapters/site.playwright.ts"), `pageErrors: "fail"`);
  (await aver(p, "run")).passes("http        1 passed", "playwright  1 passed");
  (await init(p, "--command", "npm run build && npm start")).exits(2, "no shell will read it");
  (await init(p, "--command", "npm start", "--protocol", "unit")).exits(2, "needs --protocol http");
});

emptyFolderTest("Deno users get @std/expect unless they ask for node:assert", async (p) => {
  (await aver(p, "init", "--domain", "cart")).passes();
  includes(p.read("adapters/cart.unit.ts"), `import { expect } from "@std/expect";`);
  assert.equal(JSON.parse(p.read("deno.json")).imports["@std/expect"], "jsr:@std/expect@^1.0.0");
});

emptyFolderTest("a mistake is named, and nothing is written", async (p) => {
  p.write({ "deno.json": `{\n  "imports": {\n}` });
  const cases = [
    [[], "There is no terminal to ask on. Give --domain NAME"],
    [["--domain", "a", "--protocol", "htpp"], `Did you mean "http"?`],
    [["--domain", "a"], "deno.json:3: this is not a valid JSON object"],
  ];
  for (const [args, message] of cases) {
    excludes((await init(p, ...args)).exits(2, message).out, "    at ");
  }
  assert.deepEqual(p.list("."), ["deno.json"]);
});
