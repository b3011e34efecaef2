import type { Awaitable } from "../../src/domain/protocol.ts";
import { send } from "../../src/host/fetch.ts";
import { racing, TICKET } from "../../src/host/referee.ts";
import { permissionError, permits } from "../../src/host/runtime.ts";
import { after, now, within } from "../../src/scenario/clock.ts";
import { withClues } from "../../src/scenario/clues.ts";
import { messageOf, toError } from "../../src/scenario/errors.ts";
import type { Session } from "../../src/scenario/session.ts";
import { configuredSecrets } from "../../src/suite/config/config.ts";
import { running } from "../../src/suite/run/test-context.ts";
import { currentTraceparent } from "../../src/suite/run/traceparent.ts";
import { Masker, tokensIn } from "../../src/text/mask.ts";
import { anObject, checkValue } from "../../src/text/options.ts";
import { type HttpCall, toCall } from "./call.ts";
import { CookieJar } from "./cookies.ts";
import { describeExchanges, type Exchange, PREVIEW } from "./exchange.ts";
import { redirected, REDIRECTS } from "./redirect.ts";
import { buildRequest, describeBody, type Outgoing, type RequestOptions } from "./request.ts";
import { SessionHeaders, setHeaders, unsent } from "./values.ts";

/**
 * Headers, or a function that gives them for each request.
 * @internal
 */
export type DefaultHeaders =
  | Readonly<Record<string, string | undefined>>
  | ((
    session: { readonly actor: string | undefined },
  ) => Awaitable<Readonly<Record<string, string | undefined>>>);

/** What a client has once it is signed in. */
export interface Login {
  readonly jar: CookieJar;
  readonly headers: Headers;
  /** The credentials among those, to hide wherever they turn up. */
  readonly secrets: readonly string[];
}

/** How a client behaves. */
export interface ClientSettings {
  readonly baseUrl: string;
  /** Whether Aver serves the application itself. */
  readonly served: boolean;
  /** Whether requests to it go past any proxy, and any stub of `fetch`. */
  readonly direct: boolean;
  readonly timeout: number;
  readonly defaultHeaders: DefaultHeaders;
  readonly actor?: string;
  readonly debug: boolean;
  /** The session that it works for, which is told of crashes and credentials. */
  readonly session?: Session;
}

const MAX_REDIRECTS = 20;

/** How long a report waits for bodies that are still arriving. */
const REPORT_WAIT_MS = 200;

/** One scenario's HTTP client: it keeps cookies, follows redirects, and remembers what it sent. */
export class Client {
  readonly headers: Headers;
  readonly #jar: CookieJar;
  /** The headers that signing in has set. Their values are credentials, whatever their names. */
  #hidden: readonly string[] = [];
  readonly #exchanges: Exchange[] = [];
  /** The requests that are not over, each with the promise of its end. */
  readonly #open = new Map<AbortController, Promise<unknown>>();

  constructor(readonly settings: ClientSettings, login?: Login) {
    this.headers = new SessionHeaders(login?.headers);
    this.#jar = login?.jar.copy() ?? new CookieJar();
    if (login) this.#conceal(login);
  }

  /** Forgets what the exchanges so far carried, and gives what they have left it with. */
  async signedIn(): Promise<Login> {
    await within(Promise.all(this.#open.values()), REPORT_WAIT_MS);
    const masker = new Masker();
    describeExchanges(this.#exchanges.splice(0), masker);
    const tokens = [...this.headers.values(), ...this.#jar.values()].flatMap(tokensIn);
    const login = {
      jar: this.#jar.copy(),
      headers: new Headers(this.headers),
      secrets: [...masker.credentials, ...tokens],
    };
    this.#conceal(login);
    return login;
  }

  #conceal({ headers, secrets }: Login): void {
    this.#hidden = [...headers.keys()];
    this.settings.session?.secrets.push(...secrets);
  }

  request(method: string, path: string, options: RequestOptions = {}): HttpCall {
    const { baseUrl, defaultHeaders, actor } = this.settings;
    let outgoing: Outgoing;
    const exchange = async () => {
      const standing = new Headers();
      try {
        const defaults = typeof defaultHeaders === "function"
          ? await defaultHeaders({ actor })
          : defaultHeaders;
        checkValue("http()", `what "defaultHeaders" returns`, defaults, anObject);
        setHeaders(`"defaultHeaders"`, standing, defaults);
        for (const [name, value] of this.headers) standing.set(name, value);
        outgoing = buildRequest(baseUrl, standing, method, path, options);
      } catch (error) {
        throw unsent(toError(error));
      }
      return await this.#follow(outgoing, standing, options);
    };
    return toCall(exchange(), () => title(outgoing));
  }

  async #follow(first: Outgoing, standing: Headers, options: RequestOptions): Promise<Response> {
    let outgoing = first;
    // Redirects are followed here, because fetch() would drop the cookies that they set.
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const response = await this.#send(outgoing, options.timeout ?? this.settings.timeout);
      const follow = REDIRECTS.includes(response.status) && options.redirect !== "manual";
      if (!follow || !response.headers.has("location")) {
        return hops > 0 ? Object.defineProperty(response, "redirected", { value: true }) : response;
      }
      const { origin } = new URL(this.settings.baseUrl);
      const next = redirected(outgoing, first, response, { origin, standing });
      if (typeof next === "string") throw this.#broken(outgoing, next);
      outgoing = next;
    }
    throw this.#broken(outgoing, `gave up after ${MAX_REDIRECTS} redirects`);
  }

  /** The scenario's requests and responses as text, or nothing where there were none. */
  async report(): Promise<string> {
    await within(Promise.all(this.#open.values()), REPORT_WAIT_MS);
    const masker = new Masker();
    const text = describeExchanges(this.#exchanges, masker);
    this.settings.session?.secrets.push(...masker.credentials);
    return text;
  }

  /** Drops the requests and streams that are still open. */
  async close(): Promise<void> {
    for (const controller of this.#open.keys()) controller.abort(new Error("the scenario ended"));
    await Promise.all(this.#open.values());
  }

  /** In a race two steps are running, and one's crash must not be laid on the other. */
  #witness(why: string): void {
    this.settings.session?.witness(why, racing.referee && running()?.step);
  }

  /** The error for a request that got no whole answer, which is a crash whatever a handler makes of it. */
  #broken(outgoing: Outgoing, failure: string, advice = ""): Error {
    const crash = `${title(outgoing)}: ${failure}`;
    this.#witness(crash);
    return withClues(new Error(`${crash}.${advice}`), { crash });
  }

  #send(outgoing: Outgoing, timeout: number): Promise<Response> {
    const { method, url, body } = outgoing;
    const port = url.port || (url.protocol === "https:" ? 443 : 80);
    if (!permits({ name: "net", host: `${url.hostname}:${port}` })) {
      throw unsent(permissionError(`reach ${url.origin}`, "--allow-net"));
    }
    const headers = new Headers(outgoing.headers);
    const ours = url.origin === new URL(this.settings.baseUrl).origin;
    const traceparent = ours && !headers.has("traceparent") && currentTraceparent();
    if (traceparent) headers.set("traceparent", traceparent);
    const ticket = ours && this.settings.served && racing.referee?.depart();
    if (ticket) headers.set(TICKET, ticket);
    const cookies = !outgoing.ownCookies && this.#jar.header(url, headers.get("cookie") ?? "");
    if (cookies) headers.set("cookie", cookies);
    const exchange: Exchange = {
      method,
      url: url.href,
      headers,
      hidden: this.#hidden,
      body: describeBody(body).slice(0, PREVIEW + 1),
    };
    this.#exchanges.push(exchange);

    const start = now();
    const controller = new AbortController();
    const { signal } = controller;
    const stopTimer = after(timeout, () => {
      exchange.failure = `timed out after ${timeout} ms`;
      controller.abort(this.#broken(outgoing, exchange.failure));
    });
    const init = { method, headers, body, signal, redirect: "manual", duplex: "half" } as const;
    const answer = send(url, init, ours && this.settings.direct).then((response) => {
      exchange.ms = now() - start;
      exchange.response = { status: response.status, headers: response.headers, body: "" };
      if (response.status >= 500) {
        this.#witness(`${title(outgoing)} was answered with a ${response.status}`);
      }
      for (const cookie of response.headers.getSetCookie()) this.#jar.store(url, cookie);
      // An event stream is meant to stay open.
      if (/event-stream/.test(response.headers.get("content-type") ?? "")) stopTimer();
      return { response, copy: response.clone() };
    }, (cause) => {
      exchange.failure ??= reasonFor(cause);
      const advice = /refused/.test(exchange.failure) ? " Is the application running there?" : "";
      throw this.#broken(outgoing, exchange.failure, advice);
    });
    const over = answer.then(({ copy }) =>
      drain(copy, exchange.response!).catch((cause) => {
        if (!signal.aborted) {
          this.#broken(outgoing, exchange.failure = `the reply broke off: ${reasonFor(cause)}`);
        }
      })
    ).catch(() => {});
    this.#open.set(
      controller,
      over.then(() => {
        stopTimer();
        this.#open.delete(controller);
        if (this.settings.debug) {
          console.error(describeExchanges([exchange], new Masker(configuredSecrets())));
        }
      }),
    );
    return answer.then(({ response }) => response);
  }
}

function title({ method, url }: Outgoing): string {
  return `${method} ${new Masker().url(url.href)}`;
}

function reasonFor(error: unknown): string {
  const { code, cause } = error as { code?: string; cause?: unknown };
  const reason = cause ? reasonFor(cause) : messageOf(error).replace(/\w+:\/\/\S+/g, "the URL");
  return /refused/i.test(`${code} ${reason}`) ? "connection refused" : reason.replace(/\.$/, "");
}

/** Reads a body to its end, so that none is left open, and keeps the start of it. */
async function drain(copy: Response, kept: { body: string }): Promise<void> {
  const decoder = new TextDecoder();
  for await (const chunk of copy.body ?? []) {
    if (kept.body.length > PREVIEW) continue;
    kept.body += decoder.decode(chunk.subarray(0, 4 * PREVIEW + 4), { stream: true });
  }
  if (/[\0\ufffd]/.test(kept.body)) kept.body = "(binary)";
}
