import { bun, nodeProcess } from "./runtime.ts";
import { shared } from "./shared.ts";

const state = shared<{ objection?: () => string | undefined }>("early-exit", () => ({}));

/** Fails a process that exits while `objection` has something to say. Bun would pass it; the other hosts do not. */
export function refuseEarlyExit(objection: () => string | undefined): void {
  if (!bun) return;
  const first = !state.objection;
  state.objection = objection;
  if (!first) return;
  nodeProcess().on("exit", (code) => {
    const message = state.objection!();
    if (message === undefined) return;
    console.error(message);
    if (!code) nodeProcess().exitCode = 1;
  });
}
