import { existsSync } from "node:fs";
import { applyEdits, modify, parse, type ParseError } from "jsonc-parser";
import { readBytes } from "../../host/read.ts";
import { writeAtomically } from "../../host/write.ts";
import { decodeText } from "../../text/decode.ts";
import { isRecord } from "../../text/options.ts";
import { UserError } from "../../text/user-error.ts";

/** Changes to a project's files. Nothing is written until all of them are known to be possible. */
export class Workspace {
  /** What is left for the user to do. */
  readonly advice: string[] = [];
  readonly #changes = new Map<string, string>();

  constructor(readonly root: string) {}

  has(name: string): boolean {
    return this.#changes.has(name) || existsSync(`${this.root}/${name}`);
  }

  /** A file's text as it will be. One that does not exist is empty. */
  read(name: string): string {
    const text = this.#changes.get(name) ??
      (this.has(name) ? decodeText(readBytes(`${this.root}/${name}`)) : "");
    if (text === undefined) {
      throw new UserError(`${name} is not UTF-8 or UTF-16 text. Nothing was written.`);
    }
    return text;
  }

  write(name: string, text: string): void {
    if (text !== this.read(name)) this.#changes.set(name, text);
  }

  /** Writes a file unless it exists, and says whether it did. */
  create(name: string, text: string): boolean {
    return !this.has(name) && Boolean(this.#changes.set(name, text));
  }

  /** The value at a path in a JSON file, which may have comments. */
  get(name: string, ...path: string[]): unknown {
    const errors: ParseError[] = [];
    const text = this.read(name);
    const json: unknown =
      parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
    if (errors.length > 0 || !isRecord(json)) {
      const line = text.slice(0, errors[0]?.offset ?? 0).split("\n").length;
      throw new UserError(`${name}:${line}: this is not a valid JSON object. Nothing was written.`);
    }
    return path.reduce<unknown>((value, key) => isRecord(value) ? value[key] : undefined, json);
  }

  /** The items of an array in a JSON file, as text, or nothing where there is no such array. */
  items(name: string, ...path: string[]): string[] | undefined {
    const value = this.get(name, ...path);
    return Array.isArray(value) ? value.map(String) : undefined;
  }

  /** Sets a value in a JSON file unless it has one. Comments and layout stay. */
  setDefault(name: string, path: string[], value: unknown): void {
    if (this.get(name, ...path) === undefined) this.#edit(name, path, value);
  }

  /** Adds to an array in a JSON file the items that it lacks. */
  addItems(name: string, path: string[], ...items: string[]): void {
    for (const item of items) {
      const present = this.get(name, ...path);
      if (!Array.isArray(present) || !present.includes(item)) this.#edit(name, [...path, -1], item);
    }
  }

  /** Writes all changes, and gives the files' names with whether each is new. */
  commit(): Array<[name: string, isNew: boolean]> {
    return [...this.#changes].map(([name, text]) => {
      const isNew = !existsSync(`${this.root}/${name}`);
      writeAtomically(`${this.root}/${name}`, text);
      return [name, isNew];
    });
  }

  #edit(name: string, path: Array<string | number>, value: unknown): void {
    const text = this.read(name).trim() === "" ? "{}\n" : this.read(name);
    const indentation = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
    const formattingOptions = {
      insertSpaces: !indentation.includes("\t"),
      tabSize: indentation.length,
    };
    try {
      this.write(
        name,
        applyEdits(text, modify(text, path, value, { formattingOptions })).replace(
          /(?<!\n)$/,
          "\n",
        ),
      );
    } catch {
      const key = path.filter((part) => part !== -1).join(".");
      throw new UserError(
        `${name}: cannot add to "${key}", which has another form than expected. Nothing was written.`,
      );
    }
  }
}
