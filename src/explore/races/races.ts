import { racing } from "../../host/referee.ts";
import { now } from "../../scenario/clock.ts";
import { messageOf, withNote } from "../../scenario/errors.ts";
import type { Binding } from "../../scenario/member.ts";
import type { RaceBody } from "../../suite/declare/explore-options.ts";
import { Masker } from "../../text/mask.ts";
import { count, list } from "../../text/show.ts";
import { Findings } from "../judge/findings.ts";
import { SavedCases } from "../judge/saved.ts";
import { nameOf } from "../play/account.ts";
import { withPlayer } from "../play/player.ts";
import { Rules } from "../play/rules.ts";
import {
  blindSpotsOf,
  knownOf,
  leftOutOf,
  lessonsOf,
  UNSTEADY,
  waitingOf,
} from "../report/effort.ts";
import { type Conclusion, DEFAULTS, failureOf, type Request, seedOf } from "../request.ts";
import { Experience } from "../search/experience.ts";
import { lanesOf, PACES } from "../search/lanes.ts";
import { learn, rehearse } from "../search/lessons.ts";
import { costOf } from "../shrink/cost.ts";
import { Vocabulary } from "../values/vocabulary.ts";
import { namesOf } from "./agenda.ts";
import { Contest } from "./contest.ts";
import type { Track } from "./course.ts";
import { Stores } from "./heat.ts";
import { Meeting } from "./meeting.ts";
import { regressionOf } from "./paste.ts";
import { writtenCourse } from "./pinned.ts";
import { pairIn, type Race, Steward } from "./steward.ts";
import { headlineOf, tell } from "./story.ts";

/** What a search for races is asked to do. Its first binding is raced, and a second may reach states for it. */
export interface RaceRequest extends Request {
  /** The one case to try, in place of a search. */
  readonly body?: RaceBody<never>;
  /** How the spec file calls `races`. */
  readonly callee?: string;
}

/** The default `timeBudget` for a system in this process. */
const NEARBY_MS = 7500;

let queue: Promise<unknown> = Promise.resolve();

/** Searches for two actions that, at once, end as neither of their orders does. */
export function races(request: RaceRequest): Promise<Conclusion> {
  // A process has one referee, though its host may run tests at once.
  const done = queue.then(() => run(request));
  queue = done.catch(() => {});
  return done;
}

async function run(request: RaceRequest): Promise<Conclusion> {
  const track: Track = {
    rules: new Rules(request),
    binding: request.bindings[0]!,
    stores: new Stores(),
    remote: false,
    steps: 0,
    runs: { schedule: 0, stagger: 0 },
  };
  const masker = new Masker(request.secrets);
  const hide = (text: string) => masker.echoes(text);
  racing.on = true;
  try {
    const { seed, effort, warnings, finding, others, failure } =
      await (request.body ? tryWritten(request, track) : search(request, track, masker));
    return {
      seed,
      effort: effort.map(hide),
      warnings: warnings.map(hide),
      finding,
      others,
      failure: failure && hide(failure),
    };
  } finally {
    racing.on = false;
  }
}

async function tryWritten(request: RaceRequest, track: Track): Promise<Conclusion> {
  const seed = seedOf(request);
  const deadline = now() + (request.options.timeBudget ?? DEFAULTS.timeBudget);
  const course = writtenCourse(track, request.body!);
  // The first runs show who acts, and which methods are async.
  await Contest.open(track, course);
  const contest = await Contest.open(track, course, true);
  const { flaw } = contest;
  if (flaw) throw new Error(`${flaw.name}() crashes with one step at a time: ${flaw.seen.message}`);
  const steward = new Steward(track, PACES.network);
  const suspect = await steward.exhaust(contest, deadline);
  const verdict = suspect && await steward.confirm(contest, suspect, deadline);
  const idle = contest.orders.every(({ pair }) =>
    pair.every((one) => one!.seen.outcome !== "accepted")
  );
  const blind = contest.orders.every(({ pair }) =>
    pair.every((one) => one!.seen.outcome === "accepted") && !course.checked
  );
  const warnings = blind && !verdict
    ? [
      "Both actions are accepted in each order, and the body neither returns data nor checks anything after them. So a lost update would pass: return a query's result.",
    ]
    : [];
  const done = { seed, effort: effortOf(track, 1), warnings };
  if (!verdict) {
    return idle
      ? { ...done, failure: "There was nothing to race: neither action is accepted in any order." }
      : done;
  }
  const adapter = nameOf(track.binding);
  return {
    ...done,
    finding: headlineOf(verdict, adapter),
    failure: failureOf([tell(verdict, adapter).text], [`Replay: ${request.replay(seed)}`]),
  };
}

async function search(request: RaceRequest, track: Track, masker: Masker): Promise<Conclusion> {
  const { where, bindings, options, duration, callee = "races" } = request;
  const { maxSteps = DEFAULTS.maxSteps, maxFindings = DEFAULTS.maxFindings, known = {} } = options;
  const { rules, binding } = track;
  const adapter = nameOf(binding);
  const seed = seedOf(request);
  const experienceFor = (seed: number) =>
    new Experience(new Vocabulary(where, bindings, options, seed), maxSteps);
  let experience = experienceFor(seed);
  const { vocabulary } = experience;
  const nothing = (why: string) => `There was nothing to race: ${why}`;
  if (vocabulary.actions.length === 0) {
    return {
      seed,
      effort: [],
      warnings: leftOutOf(vocabulary),
      failure: nothing("it has no action that payloads can be made for."),
    };
  }
  const findings = new Findings<Race>(
    { sameCause, tell: (race) => tell(race, adapter), costOf: ({ moves }) => costOf(moves) },
    known,
    maxFindings,
  );
  const saved = new SavedCases(request.saved, vocabulary);
  const cases = saved.load();
  const seeds = new Map<Race, number>();
  const warnings: string[] = [];
  const notes: string[] = [];
  let meeting: Meeting | undefined;
  let round = seed;
  const start = now();
  try {
    const lanes = await lanesOf(rules, experience);
    const own = lanes.find((lane) => lane.binding === binding)!;
    const guide = lanes[0]!.pace.rank < own.pace.rank ? lanes[0]! : own;
    if (guide !== own) notes.push(`States were found on ${nameOf(guide.binding)}`);
    const {
      timeBudget = own.pace.rank === 2 || await isRemote(rules, binding)
        ? DEFAULTS.timeBudget
        : NEARBY_MS,
    } = options;
    const end = now() + (duration ?? timeBudget);
    meeting = new Meeting(track, own.pace, guide, findings, timeBudget);
    const rehearsals = await rehearse(rules, guide.binding, request.written ?? [], end, masker);
    learn(rules, experience, rehearsals);
    for (; cases.length > 0 && !meeting.over; cases.shift()) {
      const pair = pairIn(cases[0]!.moves, cases[0]!.at ?? -1);
      const fate = pair ? await meeting.replay(pair, experience, end) : "unfit";
      if (fate === "unfit") saved.dropped("its two actions cannot be run");
      if (fate === "mended") saved.mended();
    }
    const onProgress = () =>
      request.progress?.(end, count(meeting!.pairs, "pair"), findings.open.length);
    for (;; learn(rules, experience = experienceFor(++round), rehearsals)) {
      const late = await meeting.round(
        experience,
        round,
        Math.min(end, now() + timeBudget),
        onProgress,
      );
      for (const race of findings.open) if (!seeds.has(race)) seeds.set(race, round);
      if (late && !duration) {
        const what = now() < end
          ? "Its search for states ended at its share of the"
          : "It ended at its";
        notes.push(`${what} time budget of ${timeBudget} ms`);
        warnings.push(...waitingOf(rules, now() - start));
      }
      if (!duration || meeting.over || now() >= end) break;
    }
  } catch (error) {
    if (findings.open.length === 0) throw withNote(error, `Replay: ${request.replay(round)}`);
    warnings.push(messageOf(error));
  }
  await saved.save([
    ...findings.open.map(({ moves, pair }) => ({
      moves,
      at: pair.setUp.length,
      adapters: [adapter],
    })),
    ...cases,
  ]);

  const { pairs, paired, racy, flawed, over } = meeting!;
  const unpaired = vocabulary.actions.map(({ name }) => name).filter((name) => !paired.has(name));
  const done = {
    seed,
    effort: [
      ...round > seed ? [`Seeds: ${seed} to ${round}`] : [],
      ...racy.size > findings.open.length ? [`Pairs that go wrong: ${[...racy].join(", ")}`] : [],
      ...effortOf(track, pairs),
      ...over ? [] : [`Never paired: ${unpaired.join(", ") || "none"}`],
      ...notes,
      lessonsOf(experience),
      ...knownOf(findings),
      ...saved.notes,
    ],
    warnings: [
      ...warnings,
      ...flawed.size > 0
        ? [
          `Not raced where it fails with one step at a time, which explore() reports: ${
            [...flawed].join(", ")
          }`,
        ]
        : [],
      ...vocabulary.queries.length + rules.invariants.length === 0
        ? ["With no query to ask, only outcomes were compared."]
        : [],
      ...blindSpotsOf(rules),
      ...leftOutOf(vocabulary),
    ],
  };
  if (findings.open.length === 0) {
    return pairs > 0 ? done : {
      ...done,
      failure: nothing(
        flawed.size > 0
          ? `it fails with one step at a time, in ${[...flawed].join(", ")}. explore() shows how.`
          : `no two of ${
            list(unpaired)
          } could be accepted. A scenario or "generators" can show it how.`,
      ),
    };
  }
  const texts = findings.open.map((race) =>
    `${tell(race, adapter).text}\n\n${
      race.kind === "nondeterministic" ? UNSTEADY : regressionOf(race, callee)
    }`
  );
  const replays = findings.open.map((race) => seeds.get(race) ?? round).map((one) =>
    `Seed: ${one}\nReplay: ${request.replay(one)}`
  );
  const [finding, ...others] = findings.open.map((race) => headlineOf(race, adapter));
  return { ...done, finding, others, failure: failureOf(texts, replays) };
}

function isRemote(rules: Rules, binding: Binding): Promise<boolean> {
  return withPlayer(
    rules,
    binding,
    {},
    ({ member }) => Promise.resolve(member.system?.warm !== undefined),
  );
}

/** An action that races with itself is taken to be the cause wherever it races with another. */
function sameCause(a: Race, b: Race): boolean {
  if (a.kind === "nondeterministic" || b.kind === "nondeterministic") return a.kind === b.kind;
  const explains = ({ pair: { actions: [x, y] } }: Race, { pair }: Race) =>
    x.operation === y.operation && pair.actions.some(({ operation }) => operation === x.operation);
  return namesOf(a.pair.actions) === namesOf(b.pair.actions) ||
    ((a.kind === "hang") === (b.kind === "hang") && explains(a, b));
}

function effortOf({ runs: { schedule, stagger }, stores }: Track, pairs: number): string[] {
  return [
    `Pairs tried: ${pairs}, in ${count(schedule, "schedule")} and ${count(stagger, "timed start")}`,
    ...stores.promising.size > 0
      ? []
      : ["No store is wrapped in interleave(), so a short window may have been missed"],
  ];
}
