import { relativeTo } from "../../host/paths.ts";
import { configIn } from "../../suite/config/autoload.ts";
import * as existingSystem from "./existing-system.ts";
import * as standIn from "./templates.ts";
import { type Choices, configSource, importAdapter } from "./templates.ts";
import type { Workspace } from "./workspace.ts";

/** Adds the domain, the adapter, the spec and the config, where the project lacks them. */
export function scaffold(project: Workspace, choices: Choices): void {
  const { names: { file }, protocol, server } = choices;
  const { adapterSource, domainSource, specSource } = server ? existingSystem : standIn;
  if (
    server && !project.create("adapters/server.ts", existingSystem.serverSource(server)) &&
    !project.read("adapters/server.ts").includes(server)
  ) {
    project.advice.push("adapters/server.ts was there already, and keeps its own command.");
  }
  const domain = `domains/${file}.ts`;
  const adapter = `adapters/${file}.${protocol}.ts`;
  const isNewDomain = project.create(domain, domainSource(choices));
  if (isNewDomain) project.create(`tests/${file}.spec.ts`, specSource(choices));

  // An adapter with the template's handlers would not fit a domain that has since been rewritten.
  const essence = (source: string) => source.replace(/\/\/.*|[\s,;"']/g, "");
  const fits = essence(project.read(domain)) === essence(domainSource(choices));
  const isNewAdapter = project.create(adapter, adapterSource(choices, !fits));
  if (isNewAdapter && !fits) {
    project.advice.push(`${domain} is your own, so the handlers in ${adapter} are yours to write.`);
  }

  const found = configIn(project.root);
  if (found) register(project, relativeTo(project.root, found), choices, isNewAdapter && fits);
  else if (isNewAdapter && fits) project.create("aver.config.ts", configSource(choices));
  else project.advice.push(`Then write aver.config.ts:\n\n${configSource(choices)}`);

  const ignored = project.read(".gitignore");
  const wanted = [
    ".aver/",
    "*.received.*",
    "*.diff.*",
    ...choices.runner === "deno" ? [] : ["node_modules/"],
  ];
  const present = ignored.split("\n").map((line) => line.trim().replace(/^\/|\/$/g, ""));
  const missing = wanted.filter((line) => !present.includes(line.replace(/\/$/, "")));
  const newline = ignored.includes("\r\n") ? "\r\n" : "\n";
  if (missing.length > 0) {
    project.write(".gitignore", [ignored.trimEnd(), ...missing, ""].join(newline).trimStart());
  }
}

/** Adds the adapter to a config whose list is plain enough to be sure of, or else says how. */
function register(project: Workspace, config: string, choices: Choices, ready: boolean): void {
  const { names, protocol } = choices;
  const variable = names.variable(protocol);
  const source = project.read(config);
  if (source.includes(`adapters/${names.file}.${protocol}`)) return;
  const lists = [...source.matchAll(/^(?!\s*(?:\/\/|\*)).*\badapters:\s*\[([\w$\s,]*)\]/dgm)];
  const lastImport = [...source.matchAll(/^import\b[^"';]*["'][^"']+["'];?/gm)].at(-1);
  const [start, end] = lists[0]?.indices?.[1] ?? [];
  if (
    !ready || lists.length !== 1 || !lastImport || lastImport.index > start! ||
    source.includes(variable)
  ) {
    project.advice.push(
      `Add these to ${config}:\n  ${importAdapter(choices)}\n  adapters: [..., ${variable}]`,
    );
    return;
  }
  const items = [
    ...source.slice(start, end).split(",").map((item) => item.trim()).filter(Boolean),
    variable,
  ];
  const afterImports = lastImport.index + lastImport[0].length;
  const newline = source.includes("\r\n") ? "\r\n" : "\n";
  project.write(
    config,
    source.slice(0, afterImports) + newline + importAdapter(choices) +
      source.slice(afterImports, start) + items.join(", ") + source.slice(end),
  );
}
