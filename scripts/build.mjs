// Builds dist/: the compiled package, its .proto files, the constructs for cdktn and the provider's bundle.
// Types are checked by `npm run typecheck`.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { bundledLicenses } from "./bundled-licenses.mjs";
import { retargetConstructs } from "./retarget-constructs.mjs";

const STAMP = ".cache/build/stamp.json";
const SETTINGS = [
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "scripts/build.mjs",
  "scripts/bundle-provider.mjs",
  "scripts/bundled-licenses.mjs",
  "scripts/retarget-constructs.mjs",
];

function filesUnder(folder) {
  if (!existsSync(folder)) return [];
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

function digest(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

function readStamp() {
  try {
    return JSON.parse(readFileSync(STAMP, "utf8"));
  } catch {
    return undefined;
  }
}

async function compile() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--noCheck", "--incremental", "--tsBuildInfoFile", ".cache/build/tsbuildinfo"];
  await promisify(execFile)(process.execPath, [tsc, ...flags]);
  retargetConstructs("dist/constructs", "dist/cdktn", "cdktn");
}

async function bundle() {
  const { bundleProvider } = await import("./bundle-provider.mjs");
  const inputs = await bundleProvider("provider/main.ts", "dist/bundle/provider.js");
  writeFileSync("dist/bundle/LICENSES.txt", bundledLicenses(inputs));
}

async function build() {
  const sources = JSON.parse(readFileSync("tsconfig.json", "utf8")).include.flatMap(filesUnder);
  const input = digest([...SETTINGS, ...sources]);
  const stamp = readStamp();
  const intact = stamp?.output === digest(filesUnder("dist"));
  if (intact && stamp.input === input) return;

  // An incremental compile neither restores damaged output nor removes that of a deleted source.
  if (!intact || stamp.sources.some((file) => !sources.includes(file))) {
    for (const folder of ["dist", ".cache/build"]) rmSync(folder, { recursive: true, force: true });
  }
  rmSync(STAMP, { force: true });
  mkdirSync(".cache/build", { recursive: true });
  await Promise.all([compile(), bundle()]);
  for (const file of sources.filter((source) => !source.endsWith(".ts"))) cpSync(file, join("dist", file));
  chmodSync("dist/cli/main.js", 0o755);
  writeFileSync(STAMP, JSON.stringify({ sources, input, output: digest(filesUnder("dist")) }));
}

process.chdir(join(import.meta.dirname, ".."));
try {
  await build();
} catch (error) {
  console.error(error.stdout || error.message);
  process.exitCode = 1;
}
