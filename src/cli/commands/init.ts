import { once } from "node:events";
import process from "node:process";
import { isWindows } from "../../host/runtime.ts";
import { programSpawner } from "../../host/spawn.ts";
import { commandLine } from "../../text/escape.ts";
import type { Command } from "../arguments.ts";
import { setUpHost, VENDORED } from "../init/hosts.ts";
import { choose } from "../init/questions.ts";
import { scaffold } from "../init/scaffold.ts";
import { PROTOCOLS } from "../init/templates.ts";
import { Workspace } from "../init/workspace.ts";
import { findExecutable } from "../launch/choose-runner.ts";
import { projectRoot } from "../project.ts";
import { RUN_FLAGS } from "../run/options.ts";
import { RUNNERS } from "../runners/all.ts";
import { selfCommand } from "../self.ts";

export const command: Command = {
  usage: "aver init [flags]",
  about:
    "Writes a domain, an adapter, a spec and the config, and sets up the host. It overwrites nothing.",
  flags: {
    domain: { value: "NAME", help: "The domain's name. Without it, a wizard asks" },
    protocol: { value: PROTOCOLS.join("|"), help: "The adapter's protocol. The default is unit" },
    command: {
      value: "LINE",
      help: `What starts an existing server, such as "npm start". $PORT is its port`,
    },
    runner: RUN_FLAGS.runner!,
    assert: {
      value: "expect|node",
      help: "The host's own expect, which is the default, or node:assert",
    },
  },
  async run(args) {
    const project = new Workspace(projectRoot());
    const choices = await choose(args, project.root);
    if (!choices) return 130;
    scaffold(project, choices);
    await setUpHost(project, choices);
    const written = project.commit();
    const own = written.filter(([name]) => !name.startsWith(`${VENDORED}/`));
    for (const [name, isNew] of own) console.log(`${isNew ? "Created" : "Updated"} ${name}`);
    if (own.length < written.length) console.log(`Created ${VENDORED}, a copy of this Aver`);
    if (written.length === 0) console.log("The project has all of this already.");

    const tool = (...argv: string[]) => runTool(choices.runner, project.root, argv);
    const changed = (name: string) => own.some(([one]) => one === name);
    let installed = true;
    if (choices.runner === "deno") {
      // By the project's own settings. Files that were there stay as their owner laid them out.
      const ours = own.filter(([name, isNew]) =>
        (isNew || name.startsWith("aver.config")) && name !== ".gitignore"
      ).map(([name]) => `./${name}`);
      if (ours.length > 0) await tool("fmt", "--quiet", "--permit-no-files", ...ours);
      if (
        project.has("package.json") && ["deno.json", "deno.jsonc", "package.json"].some(changed)
      ) {
        installed = await tool("install");
      }
    } else if (changed("package.json")) {
      const otherManager = ["pnpm-lock.yaml", "yarn.lock"].some((name) => project.has(name));
      installed = !otherManager && await tool("install");
    }
    const next = choices.runner === "deno"
      ? "deno task aver run"
      : commandLine([...selfCommand(), "run"], isWindows);
    const install = installed
      ? []
      : ["The dependencies are not installed yet. Run your package manager's install."];
    console.log(["", ...project.advice, ...install, `Run the tests with: ${next}`].join("\n"));
    return 0;
  },
};

/** Runs the host's own tool, or npm for Vitest, and says whether that succeeded. */
async function runTool(runner: string, root: string, args: string[]): Promise<boolean> {
  try {
    const { path, env } = runner === "vitest"
      ? { path: "npm", env: {} }
      : findExecutable(RUNNERS[runner]!, root);
    const spawn = await programSpawner();
    const child = spawn(path, args, {
      cwd: root,
      stdio: "inherit",
      env: { ...process.env, ...env },
    });
    return (await once(child, "exit"))[0] === 0;
  } catch {
    // The host is not installed, which "aver run" will say.
    return false;
  }
}
