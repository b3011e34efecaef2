import { existsSync } from "node:fs";
import { folderOf, workingDirectory } from "../host/paths.ts";
import { permits } from "../host/runtime.ts";
import { stateFolder, writeAtomically } from "../host/write.ts";
import { findConfig } from "../suite/config/autoload.ts";
import { nameHash } from "../text/file-name.ts";
import { filesOf } from "./baseline.ts";
import type { Owner } from "./owner.ts";
import { clearPending, readIfThere, remove } from "./store.ts";

// A scenario's adapters share a baseline, and so its pending files. A later run may have only
// another of them, so a note in `.aver` says whose they are.

const NOTE_VERSION = 1;

function placeOfNote({ file }: Owner, baseline: string): { root: string; note: string } {
  const config = findConfig(folderOf(file));
  const root = config ? folderOf(config) : workingDirectory();
  return { root, note: `${root}/.aver/pending/${nameHash(baseline)}.json` };
}

/** Notes which adapter has left a baseline's pending files. */
export function signPending(owner: Owner, baseline: string): void {
  if (owner.adapters().length < 2) return;
  const { root, note } = placeOfNote(owner, baseline);
  if (!permits({ name: "write", path: `${root}/.aver` })) return;
  stateFolder(root);
  writeAtomically(note, JSON.stringify({ version: NOTE_VERSION, adapter: owner.protocol }));
}

/** Removes a baseline's pending files, unless another adapter's are still to be reviewed. */
export function clearOwnPending(owner: Owner, baseline: string): void {
  const { received, diff } = filesOf(baseline);
  if (!existsSync(received)) return remove(diff);
  const { note } = placeOfNote(owner, baseline);
  const signed = permits({ name: "read", path: note }) && readIfThere(note);
  const adapter = signed ? adapterIn(signed) : undefined;
  if (adapter !== owner.protocol && owner.adapters().includes(adapter!)) return;
  clearPending(baseline);
  if (signed) remove(note);
}

function adapterIn(note: Uint8Array): string | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(note)).adapter;
  } catch {
    return undefined;
  }
}
