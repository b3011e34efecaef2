import type { Mode } from "../../host/host.ts";
import type { Declaration } from "../declare/test.ts";
import type { Subject } from "../subject.ts";

/** Steps that one suite's scenarios start with. */
export interface Hook {
  /** The suite that it belongs to. */
  readonly owner: object;
  run(steps: unknown): unknown;
}

/** A spec file's top level, or one group in it. */
export interface Scope {
  readonly outer?: Scope;
  /** The names of the groups, outermost first. */
  readonly groups: readonly string[];
  /** The mode that they impose. */
  readonly mode: Mode;
  readonly hooks: Hook[];
}

/** A suite's hooks that apply in a scope, outermost first. */
export function hooksIn(scope: Scope | undefined, owner: object): Hook[] {
  return scope
    ? [...hooksIn(scope.outer, owner), ...scope.hooks.filter((hook) => hook.owner === owner)]
    : [];
}

/** A scenario, and where it was declared. */
export interface Declared {
  readonly subject: Subject;
  readonly declaration: Declaration<unknown>;
  readonly scope: Scope;
}
