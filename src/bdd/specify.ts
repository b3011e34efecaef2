import { browserAdapters } from "../../protocols/browser/adapter.ts";
import { offersOfPage } from "../../protocols/browser/channel.ts";
import type { Adapter } from "../domain/adapter.ts";
import type { Domain } from "../domain/domain.ts";
import { freePorts } from "../host/ports.ts";
import { builtin } from "../host/runtime.ts";
import { shared } from "../host/shared.ts";
import type { Call } from "../scenario/step.ts";
import { registerGroup, registerScenario } from "../suite/declare/register.ts";
import { currentSpecFile } from "../suite/file/spec-file.ts";
import { oneDomain } from "../suite/subject.ts";
import { aCount, aFunction, between, checkOptions, checkValue } from "../text/options.ts";
import { readSpecification, siteOf } from "./read.ts";
import type {
  Case,
  Implementation,
  ResourceRequest,
  Resources,
  Specification,
  TestAdapter,
} from "./shapes.ts";
import { adaptersOf, domainOf, givenAction, type Parts, toPayload } from "./translate.ts";

/** Where a specification's implementation runs. It is the protocol's name too. */
export type Place = "unit" | "browser" | "pure";

const HOOKS = [
  "beforeAll",
  "beforeEach",
  "andWhen",
  "butThen",
  "assertThis",
  "afterEach",
  "afterAll",
];

/** How many times each spec file has called `specify.browser`. */
const offers = shared("specifications", () => new WeakMap<object, number>());

/** Registers each Given of a specification as a scenario. */
export function specifyIn(
  place: Place,
  input: unknown,
  specification: Specification<Implementation>,
  implementation: Implementation,
  hooks: TestAdapter = {},
  request: ResourceRequest = {},
): void {
  checkOptions(
    "specify(), in the adapter",
    hooks,
    Object.fromEntries(HOOKS.map((name) => [name, aFunction])),
  );
  checkOptions("specify(), in the resources", request, { ports: aCount });
  const { ports = 0 } = request;
  checkValue(
    "specify(), in the resources",
    `"ports"`,
    ports,
    place === "pure" ? ["0 where I/O is denied", (n) => n === 0] : between(0, 1000),
  );
  const chapters = readSpecification(specification, implementation);
  const domain = domainOf(chapters[0]!.title, implementation);
  const parts = { input, implementation, hooks };

  const inPage = offersOfPage();
  if (inPage) {
    // This is the spec file again, bundled. It only has to offer the host its implementation.
    if (place === "browser") {
      inPage.push(({ key, resources }: { key: string; resources: Resources }) =>
        adaptersOf(domain, place, parts, () => resources)(key)
      );
    }
    return;
  }
  const adapterFor = adaptersIn(place, domain, parts, ports);
  for (const { title, cases } of chapters) {
    registerGroup(title, "run", () => {
      for (const [key, one] of Object.entries(cases)) {
        register(key, one, adapterFor(key), implementation, place === "pure");
      }
    });
  }
}

function adaptersIn(
  place: Place,
  domain: Domain,
  parts: Parts,
  count: number,
): (key: string) => Adapter {
  const file = currentSpecFile();
  let provided: Promise<Resources> | undefined;
  const provide = () => provided ??= freePorts(count).then((ports) => ({ ports }));
  if (place === "pure" && !file.host.deniesIo) {
    console.warn(
      `Warning: this runner cannot deny I/O, so specify.pure() is not enforced for "${domain.name}". Deno enforces it.`,
    );
  }
  if (place !== "browser") return adaptersOf(domain, place, parts, provide);
  const offer = offers.get(file) ?? 0;
  offers.set(file, offer + 1);
  const adapterFor = browserAdapters(domain, builtin("node:url").pathToFileURL(file.path).href, {});
  return (key) =>
    adapterFor(async () => ({ offer, argument: { key, resources: await provide() } }));
}

function register(
  key: string,
  one: Case,
  adapter: Adapter,
  implementation: Implementation,
  pure: boolean,
): void {
  const calls = [one, ...one.whens, ...one.thens].map((part): Call => ({
    kind: part.kind === "then" ? "assertion" : "action",
    category: part.kind,
    name: part.kind === "given" ? givenAction(implementation, part.name) : part.name,
    payload: toPayload(part.args),
    site: siteOf(part),
  }));
  const subject = oneDomain(adapter.domain, adapter);
  // The steps are data, so they go to the session as they are, each with its own line.
  subject.context = ([member], session) => (call: Call) => session.call(member!, call);
  registerScenario(subject, {
    name: key,
    mode: "run",
    options: { features: one.features },
    site: siteOf(one),
    pure,
    async body(perform) {
      for (const call of calls) await (perform as (call: Call) => Promise<unknown>)(call);
    },
  });
}
