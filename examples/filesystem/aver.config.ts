import { defineConfig } from "@aver/aver";
import { inMemory, onDisk } from "./adapters/files.ts";

export default defineConfig({ adapters: [onDisk, inMemory] });
