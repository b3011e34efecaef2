import { suite } from "@aver/aver";
import { files } from "../domains/files.ts";

suite(files).explore("memfs behaves as the disk does");
