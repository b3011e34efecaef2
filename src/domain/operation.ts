import { type Domain, KINDS, SECTION } from "./domain.ts";
import type { Marker, OperationKind } from "./marker.ts";

/** One word of a vocabulary. An extended domain shares its parent's operations. */
export interface Operation {
  readonly kind: OperationKind;
  readonly name: string;
  readonly marker: Marker;
  /** The domain that declares it. */
  readonly owner: Domain;
}

type Operations = Readonly<Record<OperationKind, ReadonlyMap<string, Operation>>>;

const known = new WeakMap<Domain, Operations>();

/** A domain's operations, by kind and name. */
export function operationsOf(domain: Domain): Operations {
  let operations = known.get(domain);
  if (!operations) {
    operations = {
      action: index(domain, "action"),
      query: index(domain, "query"),
      assertion: index(domain, "assertion"),
    };
    known.set(domain, operations);
  }
  return operations;
}

function index(domain: Domain, kind: OperationKind): Map<string, Operation> {
  const byName = new Map(domain.parent && operationsOf(domain.parent)[kind]);
  for (const [name, marker] of Object.entries<Marker>(domain.vocabulary[SECTION[kind]])) {
    if (!byName.has(name)) byName.set(name, { kind, name, marker, owner: domain });
  }
  return byName;
}

/** All of a domain's operations: its actions, then its queries, then its assertions. */
export function allOperations(domain: Domain): Operation[] {
  return KINDS.flatMap((kind) => [...operationsOf(domain)[kind].values()]);
}
