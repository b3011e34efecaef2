import type { Domain } from "../domain/domain.ts";
import type { Selection } from "../record/format.ts";
import type { Binding } from "../scenario/member.ts";

/** One way to run a suite's scenarios: an adapter for each of its domains. */
export interface Lineup {
  /** The protocol's name, which ends the test's name. Several are joined by `+`. */
  readonly label: string;
  /** Empty where no adapter was known when the scenario was declared. */
  readonly bindings: readonly Binding[];
}

/** A test that a scenario becomes. */
export interface Planned extends Lineup {
  readonly skipped?: boolean;
}

/** A test that a scenario would become. */
export interface PlannedTest {
  /** Its name on the runner. */
  readonly name: string;
  /** Whether it would run. */
  readonly status: "register" | "skip";
}

/** The options by which a scenario is chosen, and chooses its adapters. */
export interface Choosing {
  readonly adapters?: readonly string[];
  readonly tags?: readonly string[];
}

/** The label of a scenario whose adapters are to be looked up when it runs. */
const UNRESOLVED = "unresolved";

/** The protocol names of a lineup, each once. */
export function protocolsOf(bindings: readonly Binding[]): string[] {
  return [...new Set(bindings.map(({ adapter }) => adapter.protocol.name))];
}

/** Names a set of bindings. */
export function lineup(bindings: readonly Binding[]): Lineup {
  return { label: protocolsOf(bindings).join("+"), bindings };
}

/** Whether every adapter of a lineup is among `names`. No names at all means any. */
export function isChosen({ label, bindings }: Lineup, names: readonly string[] = []): boolean {
  return names.length === 0 || names.includes(label) ||
    protocolsOf(bindings).every((name) => names.includes(name));
}

/**
 * The tests that a scenario becomes. One that the selection leaves out becomes none; one that is
 * selected but has no adapter to run on becomes one skipped test, so that it shows.
 */
export function plan(
  domains: readonly Domain[],
  lineups: readonly Lineup[],
  options: Choosing,
  selection: Selection,
): readonly Planned[] {
  const { domains: wanted, tags } = selection;
  if (wanted.length > 0 && !domains.some(({ name }) => wanted.includes(name))) return [];
  if (tags.length > 0 && !options.tags?.some((tag) => tags.includes(tag))) return [];
  if (lineups.length === 0) return [{ label: UNRESOLVED, bindings: [] }];
  if (selection.adapters.length === 0 && !options.adapters) return lineups;
  const chosen = lineups
    .filter((one) => isChosen(one, selection.adapters) && isChosen(one, options.adapters));
  if (chosen.length > 0) return chosen;
  const label = domains.length > 1
    ? lineups[0]!.label
    : selection.adapters[0] ?? options.adapters![0]!;
  return [{ label, bindings: [], skipped: true }];
}
