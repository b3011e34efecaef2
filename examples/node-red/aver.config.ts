import { defineConfig } from "@aver/aver";
import { api } from "./adapters/flows.http.ts";
import { editor } from "./adapters/flows.playwright.ts";

export default defineConfig({ adapters: [api, editor] });
