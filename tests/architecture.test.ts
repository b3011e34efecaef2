import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "./support/harness.ts";
import { ROOT } from "./support/project.ts";

/** Each layer may import from those before it. The folders of one layer may import each other. */
const LAYERS = [
  ["src/text", "src/version.ts"],
  ["src/domain"],
  ["src/scenario"],
  ["src/host"],
  ["src/record"],
  ["src/suite"],
  ["protocols", "src/approvals", "src/telemetry", "src/explore", "src/bdd"],
  ["src/report"],
  ["src/cli", "src/internals.ts", "mod.ts", "cli.ts"],
];

const FILES = [
  "mod.ts",
  "cli.ts",
  ...["src", "protocols"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).filter((name) => name.endsWith(".ts")).map(
      (name) => join(folder, name),
    )
  ),
];

/** A file's imports. Those inside comments and template strings are not its own. */
function importsOf(file) {
  const source = readFileSync(join(ROOT, file), "utf8").replace(/\/\*[^]*?\*\//g, "");
  const found = [
    ...source.matchAll(
      /^(?:import|export)( type)? (?:[^;=]*? from )?"([^"]+)";|(?<!typeof )\bimport\("([^"]+)"\)/gm,
    ),
  ];
  return found.map(([, typeOnly, eager, lazy]) => {
    const name = eager ?? lazy;
    return {
      target: name.startsWith(".") ? join(dirname(file), name) : name,
      typeOnly: Boolean(typeOnly),
      lazy: Boolean(lazy),
    };
  });
}

const layerOf = (file) =>
  LAYERS.findIndex((folders) =>
    folders.some((folder) => file === folder || file.startsWith(`${folder}/`))
  );

test("imports point one way, but for the core's two lazy ones", () => {
  assert.deepEqual(FILES.filter((file) => layerOf(file) < 0), []);
  const backward = FILES.flatMap((file) =>
    importsOf(file).filter(({ target }) => layerOf(target) > layerOf(file)).map((
      { target, lazy },
    ) => `${file} ${lazy ? "later loads" : "imports"} ${target}`)
  );
  assert.deepEqual(backward.sort(), [
    "src/suite/declare/explore.ts later loads src/explore/test.ts",
    "src/suite/run/observe.ts later loads src/telemetry/step/check.ts",
  ]);
});

/** A way by which a file imports itself, be it only for types or later, for each that there is. */
function circles(files, targetsOf) {
  const done = new Set();
  const visit = (file, way) => {
    if (way.includes(file)) return [[...way.slice(way.indexOf(file)), file].join(" → ")];
    if (done.has(file) || !files.includes(file)) return [];
    done.add(file);
    return targetsOf(file).flatMap((target) => visit(target, [...way, file]));
  };
  return files.flatMap((file) => visit(file, []));
}

test("no file imports itself by way of others", () => {
  const graph = { a: ["b", "c"], b: ["c"], c: ["d"], d: ["b"] };
  assert.deepEqual(circles(Object.keys(graph), (file) => graph[file]), ["b → c → d → b"]);
  assert.deepEqual(circles(FILES, (file) => importsOf(file).map(({ target }) => target)), []);
});

test("mod.ts loads nothing but Aver's own files", () => {
  const loaded = new Set(["mod.ts"]);
  for (const file of loaded) {
    for (const { target, typeOnly, lazy } of FILES.includes(file) ? importsOf(file) : []) {
      if (!typeOnly && !lazy) loaded.add(target);
    }
  }
  assert.ok(loaded.has("src/scenario/session.ts"));
  assert.deepEqual([...loaded].filter((file) => !FILES.includes(file)), []);
});

test("the pure layers and the reports touch no runtime", () => {
  const pure = FILES.filter((file) => /^src\/(text|domain|scenario|report)\//.test(file));
  assert.deepEqual(
    pure.filter((file) => importsOf(file).some(({ target }) => !FILES.includes(target))),
    [],
  );
});
