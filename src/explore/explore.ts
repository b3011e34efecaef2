import { now } from "../scenario/clock.ts";
import { messageOf, withNote } from "../scenario/errors.ts";
import { Masker } from "../text/mask.ts";
import { count, list } from "../text/show.ts";
import { sameCause } from "./judge/causes.ts";
import { endsOf, faultIn, type Finding } from "./judge/finding.ts";
import { Findings } from "./judge/findings.ts";
import { Judge } from "./judge/judge.ts";
import { type Case, SavedCases } from "./judge/saved.ts";
import { nameOf, play } from "./play/account.ts";
import { Rules } from "./play/rules.ts";
import { effortOf, gapsOf, knownOf, leftOutOf, UNSTEADY, waitingOf } from "./report/effort.ts";
import { scenarioOf } from "./report/paste.ts";
import { headlineOf, tell } from "./report/story.ts";
import { type Conclusion, DEFAULTS, failureOf, type Request, seedOf } from "./request.ts";
import { playRound } from "./round.ts";
import { Experience } from "./search/experience.ts";
import { type Lane, lanesOf } from "./search/lanes.ts";
import { learn, rehearse } from "./search/lessons.ts";
import { costOf } from "./shrink/cost.ts";
import { Vocabulary } from "./values/vocabulary.ts";

/** The share of the time that playing the written scenarios may take. */
const REHEARSAL_SHARE = 0.25;

/** How often a saved finding has to stay away before it counts as mended, by the pace's rank. */
const REPLAYS = [20, 5, 2];

/** Searches for sequences on which adapters differ, that crash, or that break an invariant. */
export async function explore(request: Request): Promise<Conclusion> {
  const { where, bindings, options, duration } = request;
  const {
    runs,
    maxSteps = DEFAULTS.maxSteps,
    timeBudget = DEFAULTS.timeBudget,
    maxFindings = DEFAULTS.maxFindings,
    known = {},
  } = options;
  const seed = seedOf(request);
  const experienceFor = (seed: number) =>
    new Experience(new Vocabulary(where, bindings, options, seed), maxSteps);
  let experience = experienceFor(seed);
  const rules = new Rules(request);
  const unfit = whyUnfit(rules, experience.vocabulary);
  if (unfit) {
    return {
      seed,
      effort: [],
      warnings: leftOutOf(experience.vocabulary),
      failure: `There was nothing to compare: ${unfit}`,
    };
  }

  const findings = new Findings<Finding>(
    { sameCause, tell, costOf: ({ moves }) => costOf(moves) },
    known,
    maxFindings,
  );
  const judge = new Judge(rules, findings, duration ?? timeBudget);
  const saved = new SavedCases(request.saved, experience.vocabulary);
  const cases = saved.load();
  const masker = new Masker(request.secrets);
  const seeds = new Map<Finding, number>();
  const warnings: string[] = [];
  let lanes: Lane[] = [];
  let round = seed;
  try {
    lanes = await lanesOf(rules, experience);
    rules.waited = 0;
    const start = now();
    const end = start + (duration ?? timeBudget);
    const rehearsals = await rehearse(
      rules,
      lanes[0]!.binding,
      request.written ?? [],
      start + REHEARSAL_SHARE * (end - start),
      masker,
    );
    const onProgress = () =>
      request.progress?.(end, count(lanes[0]!.runs, "sequence"), findings.open.length);
    learn(rules, experience, rehearsals);
    while (cases.length > 0 && !findings.full) {
      await replaySaved(cases[0]!, judge, experience, lanes, saved);
      cases.shift();
    }
    // A long exploration is many short ones, so memory stays flat and any seed of them replays quickly.
    for (let next = experience;; round++) {
      const time = end - now() + (duration ? 0 : judge.spent);
      const late = await playRound({
        judge,
        experience: next,
        lanes,
        seed: round,
        runs,
        time,
        onProgress,
      });
      for (const finding of findings.open) if (!seeds.has(finding)) seeds.set(finding, round);
      if (!late || round === seed) experience = next;
      if (late && !duration && findings.open.length === 0) {
        warnings.push(
          `The time budget of ${timeBudget} ms ended the search early.`,
          ...waitingOf(rules, now() - start),
        );
      }
      if (!duration || findings.full || now() >= end) break;
      learn(rules, next = experienceFor(round + 1), rehearsals);
    }
  } catch (error) {
    if (findings.open.length === 0) throw withNote(error, `Replay: ${request.replay(round)}`);
    warnings.push(messageOf(error));
  }
  // Those that there was no room to replay wait for a later run.
  await saved.save([
    ...findings.open.map(({ moves, accounts }) => ({
      moves,
      adapters: accounts.map(({ binding }) => nameOf(binding)),
    })),
    ...cases,
  ]);

  const hide = (text: string) => masker.echoes(text);
  const done = {
    seed,
    effort: [
      ...round > seed
        ? [`Seeds: ${seed} to ${round}, of which one gives the figures for each operation`]
        : [],
      ...effortOf(lanes, experience),
      ...knownOf(findings),
      ...saved.notes,
    ].map(hide),
    warnings: [...warnings, ...findings.full ? [] : gapsOf(experience, rules)].map(hide),
  };
  if (findings.open.length === 0) {
    const idle = whyIdle(rules, experience);
    return idle ? { ...done, failure: `There was nothing to compare: ${idle}` } : done;
  }
  const texts = [];
  for (const finding of findings.open) {
    texts.push(`${tell(finding).text}\n\n${await adviceOn(finding, rules)}`);
  }
  const replays = findings.open.map((one) => seeds.get(one) ?? round).map((one) =>
    `Seed: ${one}\nReplay: ${request.replay(one)}`
  );
  const [finding, ...others] = findings.open.map(headlineOf);
  return { ...done, finding, others, failure: hide(failureOf(texts, replays)) };
}

/** Why there is no point in starting. */
function whyUnfit(
  { invariants }: Rules,
  { bindings, actions, queries, leftOut, all }: Vocabulary,
): string | undefined {
  const judgesAlone = invariants.length > 0 || all.some(({ marker }) => marker.refusals);
  if (bindings.length < 2 && !judgesAlone) {
    return `it needs two adapters, "invariants", or declared "refusals".`;
  }
  if (actions.length === 0) return "it has no action that payloads can be made for.";
  if (invariants.length + queries.length === 0 && leftOut.some(({ kind }) => kind === "query")) {
    return `every query was left out for having no "schema". To compare refusals alone, pass "queries: []".`;
  }
}

/** Why a search that found nothing could not have found anything. */
function whyIdle({ invariants, sight }: Rules, experience: Experience): string | undefined {
  const { actions, all } = experience.vocabulary;
  if (actions.every((action) => experience.of(action).accepted === 0)) {
    return "no action was ever accepted.";
  }
  const { blank, queries } = sight;
  if (invariants.length === 0 && blank.length > 0 && blank.length === queries.size) {
    return `no query gave a value (${list(blank)}). To compare refusals alone, pass "queries: []".`;
  }
  const tells = all.some((operation) => {
    const { accepted, tried } = experience.of(operation);
    const { kind, marker: { returns, refusals } } = operation;
    return kind === "query" ? accepted > 0 : accepted < tried || returns || refusals;
  });
  return tells || invariants.length > 0
    ? undefined
    : "no query gave an answer, and no action was ever refused.";
}

async function replaySaved(
  { adapters, moves }: Case,
  judge: Judge,
  experience: Experience,
  lanes: readonly Lane[],
  saved: SavedCases,
): Promise<void> {
  const [first, second] = adapters.map((name) =>
    lanes.find(({ binding }) => nameOf(binding) === name)!
  );
  const { pace } = second && second.pace.rank > first!.pace.rank ? second : first!;
  for (let n = 0; n < REPLAYS[pace.rank]!; n++) {
    const lead = await play(judge.rules, first!.binding, moves, {});
    const { outcome, message } = lead.observations.at(-1) ?? {};
    if (outcome === "unsent") {
      return saved.dropped(message!.replace(/\s+/g, " ").replace(/\.$/, ""));
    }
    const suspect = faultIn(
      moves,
      lead,
      second && await play(judge.rules, second.binding, moves, {}, lead),
    );
    if (suspect) return judge.consider(suspect, experience, pace, true);
  }
  saved.mended();
}

async function adviceOn(finding: Finding, rules: Rules): Promise<string> {
  if (finding.kind === "nondeterministic") return UNSTEADY;
  const needsAgain = finding.kind === "disagreement" &&
    endsOf(finding).every(({ outcome }) => outcome === "accepted");
  const again = needsAgain
    ? await play(rules, finding.accounts[0].binding, finding.moves, { copies: true })
    : undefined;
  return scenarioOf(finding, again?.observations.at(-1));
}
