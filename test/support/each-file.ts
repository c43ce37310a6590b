// vitest.config.js runs this before each test file, also where files share their process.
import fc from "fast-check";
import { afterAll } from "vitest";
import { removeScratchFolders } from "./scratch-folder.js";

fc.configureGlobal({ seed: 20261221 });
afterAll(removeScratchFolders);
