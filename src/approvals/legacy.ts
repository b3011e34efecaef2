import { existsSync, readdirSync, readFileSync } from "node:fs";
import { folderOf } from "../host/paths.ts";
import { kebab, portableName, SPEC_FILE } from "../text/file-name.ts";
import { groupBy } from "../text/group.ts";
import { type Address, APPROVALS } from "./baseline.ts";
import { declaredIn, type DeclaredTest, fullName } from "./declared.ts";

// Baselines under the names that Aver for Node gives them.

const SLUGS: ReadonlyArray<(text: string) => string> = [
  kebab,
  (text) => text.toLowerCase().replace(/[^a-z\d]+/g, "-"),
  (text) => text.toLowerCase().replace(/[^a-z\d]/g, "-"),
  (text) => kebab(text).slice(0, 80) || "approval",
];

const APPROVES = /\b(approve|characterize)\b/;

/** A file that may be a test's baseline. */
export interface LegacyFile {
  readonly path: string;
  /** The other test that it belongs to under Aver's own names. */
  readonly ownedBy?: string;
}

/** The files that Aver for Node may have stored a baseline in. */
export function legacyFiles(address: Address): LegacyFile[] {
  const { file, test, name, ordinal, extension, protocol, perAdapter, platform } = address;
  const home = `${folderOf(file)}/${APPROVALS}`;
  if (ordinal > 1 || platform || !existsSync(home)) return [];
  const tests = [test, address.ownName ?? withoutGroups(file, test)].flatMap((one) => [
    ...perAdapter && protocol ? [] : [one],
    ...protocol ? [`${one} [${protocol}]`] : [],
  ]);
  const extensions = address.scalar ? [extension, "txt"] : [extension];
  const paths = tests.flatMap((one) =>
    SLUGS.filter((slug) => slug(one) && slug(name) && slug(one).length < 256).flatMap((slug) =>
      extensions.map((ending) => `${home}/${slug(one)}/${slug(name)}.approved.${ending}`)
    )
  );
  return [...new Set(paths)].filter((path) => existsSync(path))
    .map((path) => ({ path, ownedBy: otherOwner(address, path.split("/").at(-2)!) }));
}

/** A test's own name, where its runner gives it only behind those of its groups. */
function withoutGroups(file: string, test: string): string {
  const declared = testsIn(file);
  const itself = declared.find((one) => !one.isGroup && fullName(one) === test);
  const groups = declared.filter(({ isGroup }) => isGroup).map((group) => `${fullName(group)} `)
    .filter((start) => test.startsWith(start));
  return itself?.name ?? test.slice(Math.max(0, ...groups.map(({ length }) => length)));
}

/** A test beside this one that has `folder` for its own, and may use the same file in it. */
function otherOwner({ file, test, name }: Address, folder: string): string | undefined {
  if (folder === portableName(test)) return undefined;
  const asks = ({ text }: DeclaredTest) =>
    APPROVES.test(text) && (name === "approval" || text.includes(name));
  const mine = testsIn(file).find((one) => fullName(one) === test);
  // Where this test approves through a handler or a helper, so may the other.
  const other = testsByFolder(folderOf(file)).get(folder)
    ?.find((one) => asks(one) || !mine || !asks(mine));
  return other && fullName(other);
}

const files = new Map<string, DeclaredTest[]>();
const folders = new Map<string, Map<string, DeclaredTest[]>>();

function testsIn(file: string): DeclaredTest[] {
  if (!files.has(file)) {
    files.set(file, existsSync(file) ? declaredIn(readFileSync(file, "utf8")) : []);
  }
  return files.get(file)!;
}

/** The tests of the spec files in `home`, by the folders of their baselines. */
function testsByFolder(home: string): Map<string, DeclaredTest[]> {
  if (!folders.has(home)) {
    const tests = readdirSync(home).filter((name) => SPEC_FILE.test(name))
      .flatMap((name) => testsIn(`${home}/${name}`)).filter(({ isGroup }) => !isGroup);
    folders.set(home, groupBy(tests, (one) => portableName(fullName(one))));
  }
  return folders.get(home)!;
}
