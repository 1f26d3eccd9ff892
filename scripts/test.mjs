// Usage: node scripts/test.mjs <jest project> [jest arguments]
import { createRequire } from "node:module";
import { prepareWorkspace } from "./prepare-workspace.mjs";

const [project, ...args] = process.argv.slice(2);
try {
  await prepareWorkspace();
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
process.env.NODE_ENV ??= "test";
// Last, because the option takes every word that follows it.
await createRequire(import.meta.url)("jest").run([...args, "--selectProjects", project]);
