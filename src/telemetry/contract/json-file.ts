import {
  findNodeAtLocation,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { hasConflictMarkers } from "../../text/decode.ts";
import { UserError } from "../../text/user-error.ts";
import { parseExactJson } from "../otlp/json.ts";
import { FormatError } from "../otlp/spans.ts";

/** Past this size, finding an error's line would take more memory than it is worth. */
const MAX_SEARCHED = 2 ** 25;

/** Reads JSON text that starts on `firstLine` of a file. An error names the file and the line. */
export function readJson<T>(
  text: string,
  path: string,
  firstLine: number,
  read: (json: unknown) => T,
): T {
  try {
    return read(parseExactJson(text));
  } catch (error) {
    if (!(error instanceof FormatError || error instanceof SyntaxError)) throw error;
    const { offset, reason } = locate(text, error);
    const line = firstLine + text.slice(0, offset).split("\n").length - 1;
    throw new UserError(
      `${path}:${line}: ${hasConflictMarkers(text) ? "it has merge-conflict markers" : reason}.`,
    );
  }
}

function locate(
  text: string,
  error: FormatError | SyntaxError,
): { offset: number; reason: string } {
  const problems: ParseError[] = [];
  let tree: Node | undefined;
  try {
    if (text.length <= MAX_SEARCHED) tree = parseTree(text, problems, { disallowComments: true });
  } catch {
    // It is nested too deep for this parser.
  }
  if (error instanceof SyntaxError) {
    const [problem] = problems;
    const cause = problem
      ? printParseErrorCode(problem.error).replace(/\B[A-Z]/g, " $&").toLowerCase()
      : error.message;
    return { offset: problem?.offset ?? 0, reason: `this is not valid JSON (${cause})` };
  }
  const nodes = error.path.map((_, end) =>
    tree && findNodeAtLocation(tree, error.path.slice(0, end + 1))
  );
  return { offset: nodes.findLast(Boolean)?.offset ?? 0, reason: error.message };
}
