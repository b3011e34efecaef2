// What Aver uses of each runtime. With these the source checks under any of them, and under tsc.

/** A permission of Deno's. */
export type Permission =
  | { readonly name: "env"; readonly variable?: string }
  | { readonly name: "read" | "write"; readonly path: string }
  | { readonly name: "net"; readonly host: string }
  | { readonly name: "run" | "sys" };

/** Answers a request. */
export type FetchHandler = (request: Request) => Response | Promise<Response>;

/** A listening HTTP server. */
export interface Server {
  readonly port: number;
  /** Stops listening, and drops the connections that are still open. */
  stop(): Promise<void>;
}

/** The `Deno` global. */
export interface DenoGlobal {
  readonly mainModule: string;
  readonly build: { readonly os: string; readonly standalone: boolean };
  readonly env: { get(variable: string): string | undefined };
  readonly permissions: { querySync(what: Permission): { readonly state: string } };
  readonly test: { (definition: object): void; afterAll(fn: () => unknown): void };
  readonly noColor: boolean;
  readonly stdout: { isTerminal(): boolean };
  cwd(): string;
  statSync(path: string): { readonly isFile: boolean };
  openSync(path: string, options: { append: true; create: true }): DenoFile;
  writeTextFileSync(path: string, text: string, options: { append: boolean }): void;
  serve(
    options: { hostname: string; port: number; signal: AbortSignal; onListen(): void },
    handler: FetchHandler,
  ): { readonly addr: { readonly port: number }; readonly finished: Promise<void> };
}

/** The `Bun` global. */
export interface BunGlobal {
  readonly main: string;
  fetch(url: URL, init: RequestInit & { proxy: false }): Promise<Response>;
  plugin(plugin: {
    name: string;
    setup(build: {
      module(name: string, load: () => object): void;
      onLoad(options: { filter: RegExp }, load: (args: { path: string }) => object): void;
    }): void;
  }): void;
  build(
    options: object,
  ): Promise<
    {
      readonly success: boolean;
      readonly logs: readonly unknown[];
      readonly outputs: ReadonlyArray<{ text(): Promise<string> }>;
    }
  >;
  serve(
    options: { hostname: string; port: number; idleTimeout: number; fetch: FetchHandler },
  ): { readonly port: number; stop(force: boolean): Promise<void> };
}

/** A file that Deno has opened. */
export interface DenoFile {
  writeSync(bytes: Uint8Array): number;
  close(): void;
}
