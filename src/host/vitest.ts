import { LONGEST_DELAY } from "../text/options.ts";
import { type Host, type PlainTest, spacedPattern } from "./host.ts";
import { toPath } from "./paths.ts";

type Register = (name: string, fn?: () => unknown, timeout?: number) => void;

interface Task {
  readonly type: string;
  readonly name: string;
  readonly concurrent?: boolean;
  readonly suite?: Task;
}

interface VitestGlobals {
  readonly __vitest_index__?: {
    readonly test: Register & Record<"only" | "skip" | "todo", Register>;
    readonly describe: Register;
    afterAll(fn: () => unknown, timeout: number): void;
    onTestFinished(fn: () => void): void;
  };
  readonly __vitest_worker__?: { readonly filepath: string; readonly current?: Task };
}

// Vitest keeps its API here for in-source tests. Importing it would need a top-level await, after
// which Deno and Bun could no longer load a config synchronously.
const globals = globalThis as VitestGlobals;

/** Whether Vitest is running this process. */
export function isVitest(): boolean {
  return globals.__vitest_worker__ !== undefined && globals.__vitest_index__ !== undefined;
}

/** Vitest as a host. */
export function vitestHost(): Host {
  const api = () => globals.__vitest_index__!;
  return {
    needsTests: true,
    currentFile: () => toPath(globals.__vitest_worker__!.filepath),
    test({ name, mode, run }) {
      if (mode === "todo") api().test.todo(name);
      else (mode === "run" ? api().test : api().test[mode])(name, () => run(), LONGEST_DELAY);
    },
    group: (name, body) => api().describe(name, () => body()),
    afterAll: (fn) => api().afterAll(() => fn(), LONGEST_DELAY),
    command: (
      file,
      filter,
    ) => ["npx", "vitest", "run", file, `--testNamePattern=${spacedPattern(filter)}`],
  };
}

/** The test that Vitest is running. It cannot tell while tests run concurrently. */
export function vitestPlainTest(): PlainTest | undefined {
  const { current, filepath } = globals.__vitest_worker__!;
  if (current?.type !== "test" || current.concurrent) return undefined;
  const nameOf = ({ suite, name }: Task): string => suite ? `${nameOf(suite)} ${name}` : name;
  return {
    file: toPath(filepath),
    name: nameOf(current),
    ownName: current.name,
    atEnd: globals.__vitest_index__!.onTestFinished,
  };
}
