import { show } from "../../text/show.ts";
import { UserError } from "../../text/user-error.ts";

const WORD = /(?:[^\s"']+|"[^"]*"|'[^']*')+/g;
const PORT = /\$\{PORT\}|\$PORT\b/g;

/** A command line as the `command` and `env` options of `server()`, in source. `$PORT` is the port. */
export function serverOptionsSource(line: string): string {
  const words = line.match(WORD) ?? [];
  const unquoted = line.replace(/"[^"]*"|'[^']*'/g, "").replace(PORT, "");
  const start = words.findIndex((word) => !/^\w+=/.test(word));
  if (start < 0 || /["'|&;<>`$]/.test(unquoted)) {
    throw new UserError(
      `--command needs one program and its arguments, since no shell will read it, but is ${
        show(line)
      }. ` +
        `Put anything more into a script, and name that.`,
    );
  }
  const texts = words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
  const variables = texts.slice(0, start).map((text) =>
    `${JSON.stringify(text.split("=")[0])}: ${literal(text.replace(/^\w+=/, ""))}`
  );
  const forPort = (source: string, from: string[]) =>
    from.some((text) => text.match(PORT))
      ? `({ port }) => ${source[0] === "{" ? `(${source})` : source}`
      : source;
  return [
    `command: ${forPort(`[${texts.slice(start).map(literal).join(", ")}]`, texts.slice(start))},`,
    ...start > 0 ? [`env: ${forPort(`{ ${variables.join(", ")} }`, texts.slice(0, start))},`] : [],
  ].join("\n  ");
}

function literal(text: string): string {
  const parts = text.split(PORT);
  if (parts.length === 1) return JSON.stringify(text);
  return `\`${parts.map((part) => part.replace(/[\\`$]/g, "\\$&")).join("${port}")}\``;
}
