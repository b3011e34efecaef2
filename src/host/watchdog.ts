import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { now, sleep } from "../scenario/clock.ts";
import { isWindows } from "./runtime.ts";

// It waits for its input to close, which happens however its owner ends, SIGKILL included. It is a
// shell script, and takes all values as arguments, because it has to be cheap beside every server.
const SCRIPT = String.raw`
trap '' INT TERM HUP PIPE
mark=$1 folder=$2 grace=$3 flag=$4 leader=0 known= asked= killed=
while read -r line; do leader=$line; done

# Prints the live processes of the group, those with the mark, and all that descend from these.
living() {
  marked=$(grep -lsF "$mark" /proc/[0-9]*/environ | cut -d/ -f3)
  if [ -r /proc/self/stat ]; then cat /proc/[0-9]*/stat | sed 's/ (.*) / /'
  else ps -A -o pid= -o state= -o ppid= -o pgid=; fi |
  awk -v leader="$leader" -v seeds="$(echo $known $marked)" '
    $2 !~ /^Z/ { parent[$1] = $3; if (leader && $4 == leader) ours[$1] = led = 1 }
    END {
      for (n = split(seeds, seed); n > 0; n--) if (seed[n] in parent) ours[seed[n]] = 1
      do { more = 0; for (p in parent) if (!(p in ours) && (parent[p] in ours)) ours[p] = more = 1 } while (more)
      print led + 0
      for (p in ours) print p
    }'
}

look() { set -- $(living); led=$1; shift; known=$*; }

{
  look
  [ "$led" = 1 ] && kill -s TERM -- "-$leader"
  sleep "$grace" & timer=$!
  while [ -n "$known" ]; do
    # The group is asked first and alone, since it may pass the signal on, and twice means force.
    [ "$led" = 0 ] && [ -z "$asked" ] && asked=1 && kill -s TERM $known
    kill -0 $timer || { kill -s KILL $known; [ -n "$killed" ] && break; killed=1; }
    sleep 0.02
    look
  done
  kill -s KILL $timer
  rm -rf -- "$folder" || { chmod -R u+rwx "$folder"; rm -rf -- "$folder"; }
  rm -f -- "$flag"
} 3>&2 2>/dev/null
`;

const FLAG = "watchdog-";

/** A temporary folder, and the processes that work in it, which go however this process ends. */
export class Watchdog {
  readonly folder: string;
  /** The variable by which the processes, and all that they start, are known. */
  readonly mark: Readonly<Record<string, string>>;
  readonly #dog;
  readonly #gone: Promise<unknown>;
  #leader: number | undefined;

  /** `graceMs` lie between SIGTERM and SIGKILL. In `scratch`, a file shows that it is at work. */
  constructor(graceMs: number, scratch?: string) {
    const id = crypto.randomUUID().replaceAll("-", "");
    this.folder = realpathSync(mkdtempSync(join(tmpdir(), "aver-")));
    this.mark = { [`AVER_OWNED_${id}`]: "1" };
    const flag = scratch && !isWindows && existsSync(scratch) ? join(scratch, FLAG + id) : "";
    if (flag) writeFileSync(flag, "");
    const args = [`AVER_OWNED_${id}=`, this.folder, `${graceMs / 1000}`, flag];
    // It holds on to our error output, so that whoever waits for that to close waits for it too.
    const dog = this.#dog = isWindows
      ? undefined
      : spawn("/bin/sh", ["-c", SCRIPT, "aver-watchdog", ...args], {
        detached: true,
        stdio: ["pipe", "ignore", "inherit"],
      });
    dog?.stdin.on("error", () => {});
    this.#gone = new Promise((resolve) =>
      dog?.on("exit", resolve).on("error", resolve) ?? resolve(0)
    );
  }

  /** Names the process that leads the group. */
  guard(pid: number): void {
    this.#leader = pid;
    this.#dog?.stdin.write(`${pid}\n`);
  }

  /** Ends the processes, and removes the folder. */
  async stop(): Promise<void> {
    if (isWindows && this.#leader) spawnSync("taskkill", ["/pid", `${this.#leader}`, "/t", "/f"]);
    this.#dog?.stdin.end();
    await this.#gone;
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

const LONGEST_WAIT_MS = 30_000;

/** Waits for the watchdogs that have a file in `scratch`, whose owners have ended. */
export async function watchdogsDone(scratch: string): Promise<void> {
  const busy = () =>
    existsSync(scratch) && readdirSync(scratch).some((name) => name.startsWith(FLAG));
  for (const deadline = now() + LONGEST_WAIT_MS; busy() && now() < deadline;) await sleep(10);
}
