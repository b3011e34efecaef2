import { relativeTo, shortPath } from "../host/paths.ts";
import { isWindows } from "../host/runtime.ts";
import { writeAtomically } from "../host/write.ts";
import type { ApprovalEvent } from "../record/format.ts";
import { journal } from "../suite/run/journal.ts";
import { commandLine } from "../text/escape.ts";
import type { Owner } from "./owner.ts";
import { remove } from "./store.ts";

/** Notes a test's use of a baseline in the run record, where there is one. */
export function note(
  owner: Owner,
  path: string,
  status: ApprovalEvent["status"],
  staged?: string,
): void {
  const { invocation, writer } = journal();
  if (!writer) return;
  const short = (file: string) => relativeTo(invocation!.root, file);
  writer.write({
    type: "approval",
    path: short(path),
    file: short(owner.file),
    test: owner.test,
    status,
    staged,
  });
}

/**
 * Makes `content` the baseline, and gives a function that takes that back. Under `aver approve` it
 * is only staged: the command alone can see that a spec file in another process claims it too.
 */
export function adopt(
  owner: Owner,
  path: string,
  content: Uint8Array | string,
  old: Uint8Array | undefined,
): () => void {
  const { invocation } = journal();
  const status = old ? "changed" : "created";
  if (invocation?.stagesBaselines) {
    const staged = `staged/${crypto.randomUUID()}`;
    writeAtomically(`${invocation.record}/${staged}`, content);
    note(owner, path, status, staged);
    return () => {};
  }
  writeAtomically(path, content);
  note(owner, path, status);
  return () => old ? writeAtomically(path, old) : remove(path);
}

/** What to run to look at a spec file's pending approvals, or to take them all. */
export function nextCommands({ file }: Owner): string {
  const { invocation } = journal();
  const aver = (...args: string[]) =>
    commandLine([...invocation?.command ?? ["aver"], ...args], isWindows);
  const runner = invocation ? ["--runner", invocation.runner] : [];
  return [
    `To accept or reject it: ${aver("review")}`,
    `To approve all in this file: ${aver("approve", shortPath(file), ...runner)}`,
    ...invocation ? [] : ["Or run the tests again with AVER_APPROVE=1."],
  ].join("\n");
}
