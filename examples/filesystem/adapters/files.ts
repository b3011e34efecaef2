import * as real from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { adapt, type Protocol, unit } from "@aver/aver";
import { files } from "../domains/files.ts";

// It has a folder of its own, so that only this demo installs it.
const memfs = createRequire(new URL("../packages/", import.meta.url))("memfs");

interface Folder {
  readonly fs: typeof real;
  readonly root: string;
}

/** Each path below a folder, with a file's text or the word "folder". */
function treeOf({ fs, root }: Folder, under = ""): Record<string, string> {
  const tree: Record<string, string> = {};
  for (const name of fs.readdirSync(`${root}/${under}`).sort()) {
    const path = under + name;
    const isFolder = fs.statSync(`${root}/${path}`).isDirectory();
    tree[path] = isFolder ? "folder" : fs.readFileSync(`${root}/${path}`, "utf8");
    // A folder that has come to hold itself would have no end.
    if (isFolder && path.length < 12) Object.assign(tree, treeOf({ fs, root }, `${path}/`));
  }
  return tree;
}

const on = (protocol: Protocol<Folder>) =>
  adapt(files, {
    protocol,
    refusalOf: (error) => error.code,
    actions: {
      mkdir: ({ fs, root }, { path, recursive = false }) =>
        void fs.mkdirSync(`${root}/${path}`, { recursive }),
      write: ({ fs, root }, { path, text }) => fs.writeFileSync(`${root}/${path}`, text),
      append: ({ fs, root }, { path, text }) => fs.appendFileSync(`${root}/${path}`, text),
      truncate: ({ fs, root }, { path, length }) => fs.truncateSync(`${root}/${path}`, length),
      copy: ({ fs, root }, { from, to }) => fs.copyFileSync(`${root}/${from}`, `${root}/${to}`),
      rename: ({ fs, root }, { from, to }) => fs.renameSync(`${root}/${from}`, `${root}/${to}`),
      link: ({ fs, root }, { from, to }) => fs.linkSync(`${root}/${from}`, `${root}/${to}`),
      unlink: ({ fs, root }, { path }) => fs.unlinkSync(`${root}/${path}`),
      rmdir: ({ fs, root }, { path }) => fs.rmdirSync(`${root}/${path}`),
    },
    queries: {
      read: ({ fs, root }, { path }) => fs.readFileSync(`${root}/${path}`, "utf8"),
      tree: (folder) => treeOf(folder),
    },
  });

export const onDisk = on({
  name: "node:fs",
  setup: () => ({ fs: real, root: real.mkdtempSync(`${tmpdir()}/files-`) }),
  teardown: ({ root }) => real.rmSync(root, { recursive: true }),
});

export const inMemory = on({
  ...unit(() => ({ fs: memfs.memfs({ "/files": null }).fs, root: "/files" })),
  name: "memfs",
});
