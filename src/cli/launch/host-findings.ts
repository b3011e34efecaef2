import { relative, resolve } from "node:path";
import { PLACEHOLDER, selects, SEPARATOR } from "../../host/host.ts";
import { toPath } from "../../host/paths.ts";
import type { PlainEvent, ProblemEvent } from "../../record/format.ts";
import type { Run } from "../../record/run.ts";
import { groupBy } from "../../text/group.ts";
import { readHostReport } from "./host-report.ts";

/** What the host's report adds to the record: plain tests, and failures that only the host saw. */
export function hostFindings(
  xml: string,
  run: Run,
  root: string,
): Array<PlainEvent | ProblemEvent> {
  // Deno reports a scenario's full name, and Bun what follows the last group's.
  const leaf = (name: string) => name.split(SEPARATOR).at(-1)!;
  const titles = (tests: ReadonlyArray<{ name: string; adapter: string }>) =>
    new Set(tests.map(({ name, adapter }) => leaf(`${name} [${adapter}]`)));
  const scenarios = titles([...run.tests, ...run.passedOver]);
  const failed = titles(run.tests.filter(({ status }) => status === "fail"));
  const { selection: { filter }, files } = run.parts[0]!.header;
  const cases = readHostReport(
    xml,
    (name, fails) =>
      !name.endsWith(PLACEHOLDER) &&
      (!scenarios.has(leaf(name)) || (fails && !failed.has(leaf(name)))),
  )
    .map((test) => ({ ...test, file: toPath(relative(root, resolve(test.file))) }));

  const specs = new Set(files);
  const parents = new Map(
    cases.filter(({ file }) => specs.has(file)).map(({ name, file }) => [name, file]),
  );
  const problemsIn = groupBy(run.problems, ({ file }) => file);

  return cases.flatMap((test): Array<PlainEvent | ProblemEvent> => {
    const { name, status, message = "" } = test;
    // Deno places a step where t.step was called from, which is not always its spec file.
    const file = specs.has(test.file)
      ? test.file
      : parents.get(name.split(SEPARATOR)[0]!) ?? test.file;
    if (scenarios.has(leaf(name))) {
      const causes =
        "an unhandled rejection, such as of a step in an async callback, a hook or a leak";
      return [{
        type: "problem",
        file,
        message: `The host failed ${name} for ${causes}:\n${message}`,
      }];
    }
    const repeatsProblem = status === "fail" &&
      problemsIn.get(file)?.some((problem) => message.includes(problem.message.slice(0, 40)));
    return repeatsProblem || (status === "skip" && !selects(filter, name))
      ? []
      : [{ ...test, file }];
  });
}
