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

/** Writes a page's listings that name a file, and runs its commands, in order. */
async function follow(p, page) {
  const listings = {};
  // The listings as each command met them, to be type-checked in one go.
  const stages = [];
  for (const [, language, body] of read(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)) {
    const [, file, source] = /^\/\/ (\S+\.ts)\n([^]*)/.exec(body) ?? [];
    if (file) {
      listings[file] = HOST === "bun" && source.includes("Deno.test")
        ? `import { test } from "bun:test"; ${source.replaceAll("Deno.test", "test")}`
        : source;
    }
    if (language !== "console") continue;
    p.write(listings);
    stages.push(
      Object.entries(listings).map(([name, text]) => [`stages/${stages.length}/${name}`, text]),
    );
    for (const session of body.split(/^\$ aver /m).slice(1)) {
      const [command, ...output] = session.trimEnd().split("\n");
      const run = await p.aver(command.split(" "));
      run.exits(output.at(-1) === "Failed" ? 1 : 0, ...output.join("\n").split(/\n?…\n?/));
    }
  }
  assert.ok(stages.length > 0);
  if (HOST !== "deno") return;
  p.write(Object.fromEntries(stages.flat()));
  (await p.exec(["deno", "check", "stages"])).passes("Check stages/0/");
}

for (const page of PAGES.filter((page) => read(page).includes("```console"))) {
  projectTest(`${page} works as printed`, {}, (p) => follow(p, page));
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
