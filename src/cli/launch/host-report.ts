import type { PlainEvent } from "../../record/format.ts";

// A scan and not an XML parser: the hosts write control characters into their JUnit, which every
// parser refuses, and a killed host leaves the file unfinished.
const CASE = /<testcase((?:\s+[\w-]+="[^"]*")*)\s*(?:\/>|>([^]*?)<\/testcase>)/g;
const FAILURE =
  /<(?:failure|error)((?:\s+[\w-]+="[^"]*")*)\s*(?:\/>|>([^]*?)<\/(?:failure|error)>)/;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** The tests in a host's JUnit report, with their files as the host wrote them. */
export function readHostReport(
  xml: string,
  wanted: (name: string, fails: boolean) => boolean,
): PlainEvent[] {
  return [...xml.matchAll(CASE)].flatMap(([, attributes = "", body = ""]): PlainEvent[] => {
    const name = attribute(attributes, "name") ?? "";
    const failure = FAILURE.exec(body);
    if (!wanted(name, failure !== null)) return [];
    // Bun names the file, and gives the groups as the class. The others give the file as the class.
    const file = attribute(attributes, "file");
    const className = attribute(attributes, "classname") ?? "";
    const groups = file && className ? className.split(" > ").reverse() : [];

    const line = attribute(attributes, "line");
    return [{
      type: "plain",
      file: file ?? className,
      name: [...groups, name].join(" > "),
      line: line ? Number(line) : undefined,
      status: failure ? "fail" : body.includes("<skipped") ? "skip" : "pass",
      ms: Math.round(Number(attribute(attributes, "time")) * 1e5) / 100 || 0,
      message: failure
        ? decode(failure[2] ?? "").trim() || attribute(failure[1]!, "message")
        : undefined,
    }];
  });
}

/** The names of a report's suites, among which are its files. */
export function suitesIn(xml: string): string[] {
  return [...xml.matchAll(/<testsuite(\s[^>]*)>/g)].map(([, attributes]) =>
    attribute(attributes!, "name") ?? ""
  );
}

function attribute(attributes: string, name: string): string | undefined {
  const start = attributes.indexOf(` ${name}="`);
  if (start < 0) return undefined;
  const from = start + name.length + 3;
  return decode(attributes.slice(from, attributes.indexOf('"', from)));
}

function decode(text: string): string {
  return text.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi,
    (all, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(code.replace(/^x/i, "0x"))) : ENTITIES[name!] ?? all,
  );
}
