import { withAmbientTest } from "../../host/ambient.ts";
import { now } from "../../scenario/clock.ts";
import { runScenario, type Scenario } from "../../scenario/lifecycle.ts";
import type { Binding } from "../../scenario/member.ts";
import { Session } from "../../scenario/session.ts";
import type { Step } from "../../scenario/step.ts";
import type { Written } from "../../suite/declare/written.ts";
import type { Masker } from "../../text/mask.ts";
import { type Birth, Births } from "../play/births.ts";
import { mapSlots, type Move, newMove, slotsOf } from "../play/move.ts";
import type { Rules } from "../play/rules.ts";
import { FRESH } from "../values/kinship.ts";
import { addTo } from "../values/knowledge.ts";
import { isName } from "../values/memory.ts";
import { calendarOf } from "../values/times.ts";
import { WEIGHTS } from "../weights.ts";
import type { Experience } from "./experience.ts";

/** The steps that a written scenario took. */
export type Rehearsal = readonly Step[];

const MOST_SCENARIOS = 200;
const LONGEST_MS = 10_000;

/** A number this large is no id by chance. */
const TELLING = 100;

/** Plays written scenarios on one adapter, to see their steps. Whether they pass is for their own tests to say. */
export async function rehearse(
  { setting: { prepare } }: Rules,
  binding: Binding,
  written: readonly Written[],
  deadline: number,
  masker: Masker,
): Promise<Rehearsal[]> {
  const rehearsals: Rehearsal[] = [];
  const fitting = written.filter(({ adapters }) =>
    adapters?.includes(binding.adapter.protocol.name) ?? true
  );
  for (const { name, domain, run } of fitting.slice(0, MOST_SCENARIOS)) {
    if (now() > deadline) break;
    const session = new Session();
    const timeout = Math.min(LONGEST_MS, Math.max(1, deadline - now()));
    const scenario: Scenario = {
      name,
      prepare,
      timeout,
      bindings: [{ ...binding, domain }],
      body: run,
    };
    await withAmbientTest(
      { scenario, session, rehearsal: true },
      () => runScenario(scenario, session),
    );
    for (const { entry } of session.steps) masker.value(entry.payload);
    rehearsals.push(
      session.steps.filter(({ served, entry }) => served && entry.endAt !== undefined),
    );
  }
  return rehearsals;
}

/** Learns from scenarios which sequences are accepted, and which value flows from where to where. */
export function learn(
  rules: Rules,
  experience: Experience,
  rehearsals: readonly Rehearsal[],
): void {
  for (const steps of rehearsals) {
    const moves = movesOf(rules, experience, steps);
    if (moves.length > 0) experience.corpus.lessons.push(moves);
  }
  if (experience.actors.length === 0) experience.actors.push("a", "b", "c");
}

function movesOf(rules: Rules, experience: Experience, steps: Rehearsal): Move[] {
  const { vocabulary, kinship, actors } = experience;
  const births = new Births(rules.isId);
  const born: Birth[] = [];
  const fields = new Map<unknown, string>();
  const operationOf = ({ entry }: Step) =>
    vocabulary.all.find(({ kind, name }) => kind === entry.kind && name === entry.name);
  const isInner = ({ outer }: Step): boolean =>
    outer !== undefined && (operationOf(outer) !== undefined || isInner(outer));
  return steps.flatMap((step) => {
    const operation = operationOf(step);
    if (!operation || isInner(step)) return [];
    const { entry, entry: { actor } } = step;
    const move = mapSlots(newMove(operation, entry.payload, actor), ({ field, value }) => {
      if (vocabulary.leaves.get(field)?.values) return value;
      const prior = ({ ref }: Birth) => kinship.link(field, ref.field).prior;
      const [birth] = born.filter((one) => one.value === value).sort((a, b) => prior(b) - prior(a));
      const flows = birth &&
        (typeof value === "string" || Number(value) >= TELLING ||
          prior(birth) >= WEIGHTS.kinship.named);
      if (flows && !calendarOf(value)) {
        kinship.join(field, birth.ref.field);
        kinship.useful.add(birth.ref.field);
        return birth.ref;
      }
      if (isName({ value }) && value !== "") {
        if (!step.ending && operation.kind === "action" && !fields.has(value)) {
          kinship.link(field, FRESH).add(true);
        }
        kinship.join(field, fields.get(value) ?? fields.set(value, field).get(value)!);
      }
      if (value !== null && value !== undefined) addTo(experience.constants, field, value);
      return value;
    });
    for (const { value } of slotsOf(move)) if (typeof value === "string") births.sent.add(value);
    if ("result" in entry) {
      rules.normalize(operation, entry.result);
      born.push(...births.note(move.id, `${operation.name}()`, entry.result));
    }
    if (!actors.includes(actor)) actors.push(actor);
    if (!step.ending) addTo(experience.examples, operation, move);
    return move;
  });
}
