/** A test or a group, as the text of a spec file shows it. */
export interface DeclaredTest {
  /** The names of the groups around it, outermost first. */
  readonly groups: readonly string[];
  readonly name: string;
  readonly isGroup: boolean;
  /** The source of its call. */
  text: string;
}

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`/.source;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//.source;
const CALL = /\b(describe|test|it|step)(?:\.\w+)*\(\s*(?:\{\s*name:\s*)?/.source;
const TOKEN = new RegExp(`${CALL}(${STRING})|${STRING}|${COMMENT}|\\\\.|[()]`, "g");

/**
 * The tests and groups whose names are written out in `source`. No runner tells of a test that a
 * filter has left out, or of those in another file.
 */
export function declaredIn(source: string): DeclaredTest[] {
  const found: DeclaredTest[] = [];
  const open: Array<{ test: DeclaredTest; start: number } | undefined> = [];
  for (const { 0: token, 1: word, 2: literal, index } of source.matchAll(TOKEN)) {
    if (literal) {
      const test = {
        groups: open.flatMap((outer) => outer?.test.name ?? []),
        name: literal.slice(1, -1).replace(/\\(.)/g, "$1"),
        isGroup: word === "describe",
        text: "",
      };
      found.push(test);
      open.push({ test, start: index });
    } else if (token === "(") open.push(undefined);
    else if (token === ")") {
      const ended = open.pop();
      if (ended) ended.test.text = source.slice(ended.start, index);
    }
  }
  return found;
}

/** The names of its groups and its own, joined by spaces. */
export function fullName({ groups, name }: DeclaredTest): string {
  return [...groups, name].join(" ");
}
