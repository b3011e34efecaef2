import { resolve } from "node:path";
import { findHost } from "../host/detect.ts";
import type { PlainTest } from "../host/host.ts";
import { toPath } from "../host/paths.ts";
import { currentPlainTest } from "../host/plain-test.ts";
import type { Session } from "../scenario/session.ts";
import { getTestContext, running } from "../suite/run/test-context.ts";

/**
 * The options that name a test in place of the one that is running.
 * @internal
 */
export interface OwnerOptions {
  /** The spec file beside which the baseline is stored. The default is the running one. */
  readonly filePath?: string;
  /** The name of the test that owns the baseline. The default is the running one's. */
  readonly testName?: string;
}

/** The test that an approval belongs to. */
export interface Owner {
  readonly file: string;
  readonly test: string;
  /** Its name without its groups, where that is known. */
  readonly ownName?: string;
  /** Whether the user gave its whole address, so that it is no part of the running test. */
  readonly explicit: boolean;
  readonly protocol?: string;
  /** The protocols that its scenario has, whichever of them this run has chosen. */
  adapters(): readonly string[];
  /** This run of it: a retry is another. */
  readonly run?: Session | PlainTest;
  readonly session?: Session;
  readonly plain?: PlainTest;
}

/** Finds the test that is calling. */
export function findOwner({ filePath, testName }: OwnerOptions): Owner {
  const { session, address } = running() ?? {};
  const context = getTestContext();
  const plain = session ? undefined : currentPlainTest();
  const scenario = address && [...address.groups, address.own].join(" ");
  const test = testName ?? scenario ?? context?.testName ?? plain?.name;
  const file = filePath === undefined
    ? address?.file.path ?? plain?.file ?? findHost()?.currentFile()
    : toPath(resolve(toPath(filePath)));
  if (test === undefined || file === undefined) {
    throw new Error(
      "approve() cannot tell which test is calling. That is so in a script, a hook or a " +
        "concurrent test, and on Deno where the test was declared before approvals were imported. " +
        "Pass { testName, filePath }.",
    );
  }
  const explicit = testName !== undefined && filePath !== undefined;
  return {
    file,
    test,
    ownName: testName ?? address?.own ?? (context ? undefined : plain?.ownName),
    explicit,
    protocol: context?.protocolName,
    adapters: () => address?.subject.lineups().map(({ label }) => label) ?? [],
    run: session ?? plain,
    session,
    plain,
  };
}

const unnamed = new WeakMap<object, Map<string, number>>();

/** Counts a test's unnamed approvals, so that each gets its own file, and a retry the same ones. */
export function nextOrdinal({ run, explicit, test }: Owner): number {
  if (!run || explicit) return 1;
  const counts = unnamed.get(run) ?? new Map<string, number>();
  unnamed.set(run, counts.set(test, (counts.get(test) ?? 0) + 1));
  return counts.get(test)!;
}
