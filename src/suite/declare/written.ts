import type { Domain } from "../../domain/domain.ts";
import { shared } from "../../host/shared.ts";
import type { Member } from "../../scenario/member.ts";
import type { Session } from "../../scenario/session.ts";
import { type Declared, hooksIn, type Scope } from "../file/scope.ts";

/** A scenario that a search can learn from. */
export interface Written {
  readonly name: string;
  readonly domain: Domain;
  readonly adapters?: readonly string[];
  readonly run: (members: readonly Member[], session: Session) => Promise<void>;
}

/** Where a file's declarations go. */
export interface Declarations {
  scope: Scope;
  readonly declared: Declared[];
}

/** While `into` is set, a spec file is being read for its scenarios, and registers nothing. */
export const reading = shared<{ into?: Declarations }>("reading-scenarios", () => ({}));

/** Those of the scenarios that are of one domain alone, and are meant to pass. */
export function writtenIn(
  declared: readonly Declared[],
  fits: (domain: Domain) => boolean,
): Written[] {
  return declared.filter(({ subject: { domains, named }, declaration: { mode, fails }, scope }) =>
    !named && fits(domains[0]!) && !fails && mode !== "skip" && mode !== "todo" &&
    scope.mode !== "skip"
  )
    .map(({ subject, declaration: { name, body, options: { adapters } }, scope }) => ({
      name,
      adapters,
      domain: subject.domains[0]!,
      async run(members, session) {
        for (const { run } of hooksIn(scope, subject)) await run(subject.context(members, session));
        await body(subject.context(members, session));
      },
    }));
}
