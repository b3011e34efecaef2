import type { Rule } from "../text/options.ts";

/** One reason for which a schema refused a value. */
export interface SchemaIssue {
  /** What is wrong. */
  readonly message: string;
  /** The keys that lead to the wrong field. */
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
}

/** What a schema says of a value: its parsed form, or why it is refused. */
export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: ReadonlyArray<SchemaIssue> };

/**
 * A zod schema, or any other that has the Standard Schema interface.
 * @internal
 */
export interface Schema<Input = unknown, Output = Input> {
  /** The Standard Schema interface. */
  readonly "~standard": {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

const MAX_ISSUES = 10;

export const aSchema: Rule = [
  "a zod schema",
  (value) => typeof (value as Partial<Schema> | null)?.["~standard"]?.validate === "function",
];

/** Says why the payload or the result of the step named `step` does not fit, field by field. */
export function misfit(issues: readonly SchemaIssue[], step: string, part: string): string {
  const lines = issues.slice(0, MAX_ISSUES).map((issue) =>
    `  ${part}${pathOf(issue)}: ${issue.message}`
  );
  if (issues.length > MAX_ISSUES) lines.push(`  … ${issues.length - MAX_ISSUES} more`);
  return `The ${part} of "${step}" does not fit its schema:\n${lines.join("\n")}`;
}

/** The path of an issue, as it would follow a variable in code: `.items[0].name`. */
export function pathOf(issue: SchemaIssue): string {
  return (issue.path ?? [])
    .map((segment) => typeof segment === "object" ? segment.key : segment)
    .map((key) => typeof key === "number" ? `[${key}]` : `.${String(key)}`)
    .join("");
}
