import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { HOST, test } from "./support/harness.ts";
import { projectTest, ROOT } from "./support/project.ts";

const read = (page) => readFileSync(join(ROOT, page), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md")).map((name) =>
    `docs/${name}`
  ),
];

/** For each block of commands on a page: its text, and the listings so far that name a file. */
function stagesOf(page) {
  const files = {};
  return [...read(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)].flatMap(([, language, body]) => {
    const [, file, source] = /^\/\/ (\S+\.(?:ts|cjs))\n([^]*)/.exec(body) ?? [];
    if (file) {
      files[file] = HOST === "bun" && source.includes("Deno.test")
        ? `import { test } from "bun:test"; ${source.replaceAll("Deno.test", "test")}`
        : source;
    }
    return language === "console" ? { files: { ...files }, commands: body } : [];
  });
}

for (const page of PAGES.filter((page) => stagesOf(page).length > 0)) {
  projectTest(`${page} works as printed`, {}, async (p) => {
    for (const { files, commands } of stagesOf(page)) {
      const sessions = commands.split(/^\$ aver /m).slice(1);
      assert.ok(sessions.length > 0);
      p.write(files);
      for (const session of sessions) {
        const [command, ...output] = session.trimEnd().split("\n");
        const run = await p.aver(command.split(" "));
        run.exits(output.at(-1) === "Failed" ? 1 : 0, ...output.join("\n").split(/\n?…\n?/));
      }
    }
  });
}

if (HOST === "deno") {
  projectTest("the listings type-check at every stage", {}, async (p) => {
    for (const [stage, { files }] of PAGES.flatMap(stagesOf).entries()) {
      for (const [name, text] of Object.entries(files)) {
        p.write({ [`stages/${stage}/${name}`]: text });
      }
    }
    (await p.exec(["deno", "check", "stages"])).passes("Check stages/0/");
  });
}

test("every link between pages leads to a file and a heading", () => {
  const anchor = (heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  for (const page of PAGES) {
    for (
      const [link, path, fragment] of read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)
    ) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(join(ROOT, target)), `${page}: ${link}`);
      if (fragment) {
        assert.ok(
          read(target).match(/(?<=^#+ ).*/gm).map(anchor).includes(fragment),
          `${page}: ${link}`,
        );
      }
    }
  }
});
