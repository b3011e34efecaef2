import { existsSync } from "node:fs";
import type { Browser, BrowserType } from "playwright";
import { isFile } from "../../src/host/files.ts";
import { findOnPath } from "../../src/host/programs.ts";
import { env, permissionError, permits } from "../../src/host/runtime.ts";
import { messageOf, withNote } from "../../src/scenario/errors.ts";
import { readInvocation } from "../../src/suite/config/invocation.ts";
import type { BrowserOptions } from "./browser-options.ts";
import { launchWatched } from "./temporary.ts";

const CHROMIUMS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "microsoft-edge",
];

/** Chromium without its own interface, which the full one builds again for every new context. */
const HEADLESS_SHELL = "chromium-headless-shell";

/** Starts a browser, or connects to one. */
export async function openBrowser(options: BrowserOptions): Promise<Browser> {
  if (!permits({ name: "run" }) || !permits({ name: "sys" })) {
    throw permissionError(
      "drive a browser",
      "--allow-read --allow-write --allow-env --allow-net --allow-run --allow-sys",
    );
  }
  const playwright = await import("playwright").catch((error) => {
    throw withNote(
      error,
      `Aver could not load Playwright. Add it to the project: npm install -D playwright`,
    );
  });
  const type = playwright[options.browserType ?? "chromium"];
  if (options.connect === undefined) {
    return launchWatched(
      (env) => launch(type, { ...options, launchOptions: { ...options.launchOptions, env } }),
      options.launchOptions?.env,
    );
  }
  const { wsEndpoint, ...rest } = typeof options.connect === "string"
    ? { wsEndpoint: options.connect }
    : options.connect;
  // An application on this machine's loopback has to be reachable from the other's browser.
  return type.connect(wsEndpoint, { exposeNetwork: "<loopback>", ...rest });
}

async function launch(
  type: BrowserType,
  { headless, launchOptions }: BrowserOptions,
): Promise<Browser> {
  const options = {
    // On these signals Playwright would close the browser, and let the tests go on without it.
    handleSIGTERM: false,
    handleSIGHUP: false,
    ...launchOptions,
    headless: !readInvocation()?.headed && (headless ?? launchOptions?.headless ?? true),
  };
  if (options.executablePath ?? options.channel) return type.launch(options);
  try {
    // Asked first, because a launch that finds no browser leaves two temporary folders behind.
    if (hasOwnBuild(type)) return await type.launch(options);
  } catch (error) {
    if (!/Executable doesn't exist/.test(messageOf(error))) throw error;
  }
  return type.launch({ ...options, executablePath: otherBrowser(type.name(), options.headless) });
}

/** Whether Playwright has installed this browser, or just its headless shell. */
function hasOwnBuild(type: BrowserType): boolean {
  const whole = type.executablePath();
  const shell = whole.replace(/(?<=^.*[\\/]chromium)(-\d+)[\\/].*/, "_headless_shell$1");
  return existsSync(whole) || existsSync(shell);
}

function otherBrowser(name: string, headless: boolean): string {
  const named = env("AVER_BROWSER_PATH");
  if (named && !isFile(named)) {
    throw new Error(`AVER_BROWSER_PATH is ${named}, and there is no such file.`);
  }
  // Playwright drives only its own builds of Firefox and WebKit.
  const programs = headless ? [HEADLESS_SHELL, ...CHROMIUMS] : CHROMIUMS;
  const found = named ??
    (name === "chromium" ? programs.map((one) => findOnPath(one)).find(Boolean) : undefined);
  if (found) return found;
  throw new Error(
    `There is no ${name} to drive. Install Playwright's with "npx playwright install ${name}"` +
      `${name === "chromium" ? `, put "chromium" on PATH` : ""}, or set AVER_BROWSER_PATH.`,
  );
}
