import { type CallSite, captureCallSite } from "../scenario/call-site.ts";
import {
  aFunction,
  aName,
  anObject,
  checkOptions,
  checkValue,
  isRecord,
  type Rule,
  someNames,
} from "../text/options.ts";
import { show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import type { Chapter, Implementation, Specification } from "./shapes.ts";

const sites = new WeakMap<object, CallSite>();

/** Where a Given, a When or a Then stands in its specification. */
export function siteOf(part: object): CallSite {
  return sites.get(part)!;
}

function allOf(kind: string, words: string): Rule {
  return [
    words,
    (value) =>
      typeof value === "object" && value !== null &&
      Object.values(value).every((one) => isRecord(one) && one.kind === kind),
  ];
}

/** Runs a specification, and checks all of it against its implementation. */
export function readSpecification(
  specification: Specification<Implementation>,
  implementation: Implementation,
): readonly Chapter[] {
  checkValue("specify()", "the specification", specification, aFunction);
  const sections = { suites: anObject, givens: anObject, whens: anObject, thens: anObject };
  checkOptions("specify(), in the implementation", implementation, {
    ...sections,
    checks: anObject,
  }, Object.keys(sections));

  const builder = (
    word: string,
    names: object,
    make: (where: string, name: string, args: unknown[]) => object,
  ) =>
    new Proxy({}, {
      get(_target, name: string) {
        if (!Object.hasOwn(names, name)) {
          throw new Error(`specify(): ${unknownName(word, String(name), Object.keys(names))}`);
        }
        return function build(...args: unknown[]) {
          const part = make(`${word}.${name}()`, name, args);
          sites.set(part, captureCallSite(build));
          return part;
        };
      },
    });
  const chapters = specification(
    builder("Suite", implementation.suites, (where, _name, [title, cases, checks = []]) => {
      checkValue(where, "the title", title, aName);
      checkValue(where, "the second argument", cases, allOf("given", "Givens by key"));
      checkValue(where, "the third argument", checks, [
        "empty, since checks do not run",
        (value) => Array.isArray(value) && value.length === 0,
      ]);
      return { kind: "suite", title, cases };
    }),
    builder("Given", implementation.givens, (where, name, [features, whens, thens, ...args]) => {
      checkValue(where, "the features", features, someNames);
      checkValue(where, "the second argument", whens, allOf("when", "an array of Whens"));
      checkValue(where, "the third argument", thens, allOf("then", "an array of Thens"));
      return { kind: "given", name, args, features, whens, thens };
    }),
    builder("When", implementation.whens, (_where, name, args) => ({ kind: "when", name, args })),
    builder("Then", implementation.thens, (_where, name, args) => ({ kind: "then", name, args })),
    {},
  );
  checkValue(
    "specify()",
    "what the specification returns",
    chapters,
    allOf("suite", "an array of Suites"),
  );
  const empty = chapters.find(({ cases }) => Object.keys(cases).length === 0);
  if (chapters.length === 0 || empty) {
    throw new Error(
      `specify(): ${empty ? `the suite ${show(empty.title)}` : "the specification"} has no test.`,
    );
  }
  return chapters;
}
