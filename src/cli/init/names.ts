import { kebab, portableName } from "../../text/file-name.ts";

/** What a domain is called in each place. */
export interface Names {
  /** In `defineDomain`. */
  readonly domain: string;
  /** In file names. */
  readonly file: string;
  /** In code, followed by `suffix`, which keeps it clear of keywords and imports. */
  variable(suffix: string): string;
}

/** The names for whatever the user typed: `Shopping Cart`, `2fa`, `../x` or `注文`. */
export function namesOf(typed: string): Names {
  const words = kebab(
    typed.normalize("NFKD").replace(/\p{M}/gu, "").replace(/(?<=[a-z\d])(?=[A-Z])/g, " "),
  );
  const file = portableName(words || typed);
  const camel = file.replace(/-+(.)/g, (_, letter: string) => letter.toUpperCase());
  return {
    domain: words || typed.trim(),
    file,
    variable: (suffix) =>
      `${/^\d/.test(camel) ? "_" : ""}${camel}${suffix[0]!.toUpperCase()}${suffix.slice(1)}`,
  };
}
