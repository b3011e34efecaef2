/** Every chance and weight of the search. A chance is from 0 to 1; a weight counts beside its kin. */
export const WEIGHTS = {
  /** How often each way of making a sequence is used. */
  strategy: {
    anew: 0.5,
    extend: 3,
    insert: 2.5,
    insist: 3.5,
    vary: 3,
    omit: 1,
    repeat: 1.5,
    rival: 2.5,
    splice: 1.5,
    bisect: 2,
  },

  /** What a new feature is worth. */
  worth: { outcome: 4, effect: 3, combination: 1, history: 1 },

  /** How often the search goes on from a feature of each tier. */
  tier: { outcome: 1.5, effect: 2.5, combination: 4, history: 1.5 },

  /** The power of a sequence's length in its promise. */
  length: -1.2,

  /** The chance that a sequence of `from` actions or more is pruned, and that each kind of step stays. */
  prune: { chance: 0.6, from: 6, direct: 0.85, indirect: 0.35, unrelated: 0.05 },

  /** Of how many features the most promising is gone on from. */
  contestants: 8,

  /** A sequence draws one of each, and so has a temper. Odd values find shallow faults and hide deep ones. */
  temper: {
    oddness: [0, 0, 0, 0.1, 0.3],
    freshness: [0.15, 0.4, 1],
    /** How much it favours a few actions, which takes those to their limits. */
    favouritism: [0, 1, 3],
    /** The chance that a step is about the things of an earlier one. */
    attention: [0.6, 0.85, 0.95],
  },

  step: {
    /** The chance that it is a query with a payload of its own. */
    query: 0.05,
    /** That it is an earlier step again. */
    again: 0.1,
    /** That its payload starts from an example, in place of nothing. */
    fromExample: 0.35,
    /** That it keeps one of the example's amounts, times or choices. */
    keptOfExample: 0.75,
    /** That it is about the latest step's things, where it is about any. */
    latest: 0.6,
    /** That a refused one is tried again with one change. */
    mend: 0.5,
    /** That the actor is the one who had those things. */
    sameActor: 0.4,
    /** That the queries after an action are asked by its actor. */
    sameAsker: 0.7,
    /** How many times worse than the best a thing may suit a query, and still always be asked about. */
    suitable: 3,
    /** Times the share of an action's runs that change a query's answer, the chance of asking it. */
    curiosity: 8,
    /** The weight of an action that has never been accepted without another that is missing. */
    premature: 0.08,
  },

  /** How likely a source is to suit a field, before anything has been tried. */
  kinship: { proven: 1, named: 0.8, sameSchema: 0.04, stranger: 0.01, promising: 0.5 },

  value: {
    /** The chance that one of the things in focus is taken, where one suits. */
    focus: 0.9,
    /** The least chance of a known value, and of a new one, however badly they fare. */
    leastKnown: 0.08,
    leastFresh: 0.03,
    /** That one value may stand in two fields of a payload. */
    twin: 0.12,
    /** That it is the newest of its source. */
    newest: 0.45,
    /** That a new one is a scenario's, where it has any. */
    constant: 0.5,
    /** That a new one is a name that the sequence has not used. */
    unused: 0.75,
    /** That it is an odd one which the field has never had, while there are any. */
    untried: 0.35,
    /** That an odd text is a known one, slightly changed. */
    variant: 0.3,
    /** That one of a few is taken from the focus. */
    closedFromFocus: 0.4,
    /** That a known amount is one of the payload or the focus, and not any of the state. */
    closeAmount: 0.6,
    /** That an optional field is left out. */
    absent: 0.35,
    /** That a list has its least or its most items. */
    extremeSize: 0.1,
  },

  /** The kinds of number. */
  number: { known: 5, constant: 3, small: 3, landmark: 2, odd: 1, any: 2.5 },

  /** What is done to a number that the sequence has met. */
  nearby: { same: 5, beside: 4, rest: 1.5, part: 1, more: 0.5 },

  time: {
    /** The chance that it follows another time of the same payload. */
    follows: 0.75,
    /** That it is exactly one that is known. */
    exact: 0.4,
  },

  repeat: {
    /** The chance that a name which the stretch brought in is changed each time. */
    rename: 0.75,
    /** That ids from before the stretch give way to the newest. */
    chain: 0.5,
  },

  rival: {
    /** The chance that they finish before the one whom they copy. */
    overtake: 0.7,
    /** That something which they share is made scarce. */
    scarce: 0.6,
  },

  /** How many steps an extreme number counts for, where the corpus keeps a feature's simplest sequence. */
  oddCost: 2,

  races: {
    /** How often a sequence is the search's own, has an action slipped in, or has one of its things doubled. */
    matching: { search: 1, beside: 5, double: 2 },
    /** The search's strategies that reach new states. */
    strategy: { extend: 3, insert: 1, splice: 1, repeat: 1 },
    /** The chance that the action slipped in takes a name from a field like its own. */
    pin: 0.6,
    /** That doubling goes on, in search of a limit. */
    limit: 0.3,
  },

  /** What puts a pair off in a search for races. The one with the least goes next. */
  agenda: {
    /** How its two actions are related. */
    bond: { twin: 0, crossed: 0, shared: 0.3, near: 2, none: 4 },
    /** What its serial orders give: each shuts the other out, one does, both are accepted, or one never is. */
    orders: { exclusive: -2, dependent: -1, both: 0, idle: 4 },
    /** That the second was refused, and has never been seen accepted. */
    doubtful: 1,
    /** Each step of its set-up, each time that it has been run at once, and how unlikely its next timing is. */
    step: 0.06,
    run: 0.1,
    tier: [0, 2.5, 6],
    /** Each doubling of the pairs before it with its operations, its outcomes, its rarest trait and all its traits. */
    lookedAt: [0.8, 0.5, 1, 2],
    raced: [1, 0.5, 1.5, 3],
    /** From here on a pair has nothing new, and the search ends. */
    enough: 16,
  },

  /** The kinds of variation. */
  vary: { value: 5, name: 2, amounts: 3 },
} as const;
