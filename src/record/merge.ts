import { UserError } from "../text/user-error.ts";
import type { Part, Run } from "./run.ts";

/**
 * Makes one run of records that were read together. Those with the same host and filters have to
 * be all the shards of one run. Others, such as one for each adapter, simply add up.
 */
export function checkShards(run: Run): void {
  const groups = new Map<string, Part[]>();
  for (const part of run.parts) {
    const { host, selection, shard } = part.header;
    const key = JSON.stringify([host, selection]);
    if (shard) groups.set(key, [...groups.get(key) ?? [], part]);
  }
  for (const parts of groups.values()) {
    const [first] = parts as [Part];
    const plan = ({ header }: Part) => JSON.stringify([header.shard!.count, header.files]);
    const stranger = parts.find((part) => plan(part) !== plan(first));
    if (stranger) {
      throw new UserError(
        `${first.folder} and ${stranger.folder} are shards of different runs: their counts or spec files differ.`,
      );
    }
    const { count } = first.header.shard!;
    for (let index = 1; index <= count; index++) {
      const found = parts.filter(({ header }) => header.shard!.index === index);
      if (found.length > 1) {
        throw new UserError(
          `Shard ${index}/${count} is there twice: ${
            found.map(({ folder }) => folder).join(" and ")
          }.`,
        );
      }
      if (found.length === 0) run.missingShards.push(`${index}/${count}`);
    }
  }
}

/** Puts a run's content in an order that does not depend on how it was split or scheduled. */
export function sortRun(run: Run): void {
  const by = <T>(key: (item: T) => string) => (a: T, b: T) =>
    key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : 0;
  run.tests.sort(by(({ file }) => file));
  run.plain.sort(by(({ file }) => file));
  run.problems.sort(by(({ file }) => file ?? ""));
  run.domains.sort(by(({ name }) => name));
  run.unfinishedFiles.sort();
}
