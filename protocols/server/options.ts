import type { Awaitable } from "../../src/domain/protocol.ts";
import {
  aDuration,
  aFunction,
  aName,
  anObject,
  either,
  oneOf,
  type Rule,
} from "../../src/text/options.ts";

/** What Aver has set aside for one instance of a server. */
export interface ServerPlace {
  /** A free port on loopback. */
  readonly port: number;
  /** An empty temporary folder. */
  readonly dir: string;
}

/** One running instance of a server. */
export interface ServerInstance extends ServerPlace {
  /** Its address, with no slash at its end. */
  readonly baseUrl: string;
}

/**
 * A value, or a function that makes it for each instance.
 * @internal
 */
export type ForPlace<T> = T | ((place: ServerPlace) => Awaitable<T>);

/** The options of {@linkcode server}. */
export interface ServerOptions {
  /** The program and its arguments. No shell reads them. */
  readonly command: ForPlace<readonly string[]>;
  /** Variables beside the test process's own, and `PORT`. */
  readonly env?: ForPlace<Readonly<Record<string, string | undefined>>>;
  /** The folder to run it in. The default is the project's root. */
  readonly cwd?: string | URL;
  /**
   * Beside listening: a path that has to answer below 500, `/` by default; a pattern for its output; or a function
   * that is called until it neither throws nor gives `false` or an error response.
   */
  readonly ready?: string | RegExp | ((instance: ServerInstance) => unknown);
  /** Milliseconds for it to be ready, and for each `reset`. The default is 60,000. */
  readonly timeout?: number;
  /** Milliseconds between SIGTERM and SIGKILL. The default is 5,000. */
  readonly stopTimeout?: number;
  /** Empties an instance between two scenarios. An error response that it gives is a failure. */
  readonly reset?: (instance: ServerInstance) => unknown;
  /** `scenario` starts a new instance each time, in place of keeping one for the next. */
  readonly per?: "scenario";
}

export const aCommand: Rule = [
  `an array of strings, such as ["npm", "start"]`,
  (value) =>
    Array.isArray(value) && aName[1](value[0]) && value.every((word) => typeof word === "string"),
];

export const SERVER_RULES: Record<keyof ServerOptions, Rule> = {
  command: either(aCommand, aFunction),
  env: either(anObject, aFunction),
  cwd: either(aName, ["a file URL", (value) => value instanceof URL && value.protocol === "file:"]),
  ready: either(
    [`a path such as "/health"`, (value) => typeof value === "string" && value.startsWith("/")],
    ["a pattern", (value) => value instanceof RegExp],
    aFunction,
  ),
  timeout: aDuration,
  stopTimeout: aDuration,
  reset: aFunction,
  per: oneOf("scenario"),
};
