// Apart from the rest, since npm takes a minute to fetch the tools that build the package.
import { onNode } from "../support/journey.ts";
import { emptyFolderTest, gitUrl } from "../support/release.ts";

emptyFolderTest("Node with Vitest, from a git URL", (p) => onNode(p, gitUrl(p)));
