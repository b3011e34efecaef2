import { findHost } from "./detect.ts";
import type { Host } from "./host.ts";
import { deno } from "./runtime.ts";
import { shared } from "./shared.ts";

/** The end of one spec file. */
export interface FileEnd {
  readonly path: string;
  /** The hooks that the runner has yet to call. With none left, the file has ended. */
  hooks: number;
  /** Called by each hook. A hook inside one of the runner's own groups comes early. */
  onHook?: () => Promise<void>;
}

const state = shared<{ current?: FileEnd }>("file-end", () => ({}));

/** Asks the runner to say when the file that is loading has ended. */
export function watchFileEnd(host: Host): FileEnd {
  const path = host.currentFile();
  const same = state.current?.path === path && state.current.hooks > 0;
  const end: FileEnd = same ? state.current! : { path, hooks: 0 };
  host.afterAll(async () => {
    end.hooks--;
    await end.onHook?.();
  });
  end.hooks++;
  return state.current = end;
}

/**
 * Places a hook from where `suite()` is called. That is most often the top of the file, while the
 * first scenario may stand inside one of the runner's own groups, whose hooks end with the group.
 */
export function watchFileEndEarly(): void {
  const host = deno ? undefined : findHost();
  try {
    if (host) watchFileEnd(host);
  } catch {
    // A script has no runner, and needs none until it declares a scenario.
  }
}
