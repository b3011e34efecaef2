import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const WINDOWS = process.platform === "win32";

// The pinned runtimes come first, for the tasks and for whatever they start.
const PATH = [join(ROOT, "node_modules", ".bin"), process.env.PATH].join(delimiter);

/** Whether a program is on PATH. */
export function has(program) {
  const names = WINDOWS ? [`${program}.exe`, `${program}.cmd`] : [program];
  return PATH.split(delimiter).some((folder) =>
    names.some((name) => existsSync(join(folder, name)))
  );
}

function start([program, ...args], stdio) {
  const options = { cwd: ROOT, stdio, env: { ...process.env, PATH } };
  // There, npm and the programs that it installs are batch files, which only a shell can start.
  const child = WINDOWS
    ? spawn(
      [program, ...args].map((word) => /[^\w:./=-]/.test(word) ? `"${word}"` : word).join(" "),
      { ...options, shell: true },
    )
    : spawn(program, args, options);
  const done = new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code) => {
      if (code === 0) resolve();
      else reject(new Error(`Failed: ${[program, ...args].join(" ")}`));
    });
  });
  return { child, done };
}

/** Runs a command in the project's root, and rejects where it fails. */
export function run(...command) {
  console.log(`\n$ ${command.join(" ")}`);
  return start(command, "inherit").done;
}

/**
 * Runs commands side by side, and prints each one's output whole when it has ended. One more runs
 * than there are cores, because tests spend a part of their time waiting.
 */
export async function runTogether(...commands) {
  const queue = commands.values();
  const failures = [];
  await Promise.all(Array.from({ length: availableParallelism() + 1 }, async () => {
    for (const command of queue) {
      console.log(`Started: ${command.join(" ")}`);
      const { child, done } = start(command, ["ignore", "pipe", "pipe"]);
      const output = [];
      for (const stream of [child.stdout, child.stderr]) {
        stream.on("data", (chunk) => output.push(chunk));
      }
      await done.catch((error) => failures.push(error.message));
      console.log(`\n$ ${command.join(" ")}\n${Buffer.concat(output)}`);
    }
  }));
  if (failures.length > 0) throw new Error(failures.join("\n"));
}
