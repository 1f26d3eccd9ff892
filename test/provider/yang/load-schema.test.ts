import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SAMPLE } from "./fixtures/sample-schema";

let dir: string;
let yang: string;
let cache: string;
const model = (leaf: string) =>
  writeFileSync(join(yang, "m.yang"), `module m { namespace "urn:m"; prefix m; leaf ${leaf} { type string; } }`);
beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), "gnmi-load-"));
  mkdirSync((yang = join(dir, "yang")));
  process.env.GNMI_CACHE_DIR = join(dir, "cache");
  cache = join(dir, "cache/schemas");
  model("one");
});
afterEach(() => rmSync(dir, { recursive: true, force: true }));

/** Fresh modules, as in a new process, with the real compiler's runs counted. */
function start() {
  jest.resetModules();
  const compiler = jest.requireActual("../../../provider/yang/compile-yang");
  const compile = jest.fn(compiler.compileYang);
  jest.doMock("../../../provider/yang/compile-yang", () => ({ ...compiler, compileYang: compile }));
  const { loadSchema } = jest.requireActual("../../../provider/yang/load-schema");
  return { loadSchema, compile, names: () => Object.keys(loadSchema([yang]).children) };
}

test("compiles once, for this process and later ones, until a file changes", () => {
  const first = start();
  expect(first.loadSchema([yang])).toBe(first.loadSchema([yang]));
  expect(first.compile).toHaveBeenCalledTimes(1);
  expect(statSync(cache).mode & 0o777).toBe(0o700);
  const second = start();
  expect(second.names()).toEqual(["one"]);
  expect(second.compile).not.toHaveBeenCalled();
  model("two");
  expect(second.names()).toEqual(["two"]);
});

test.each([
  ["damaged", () => readdirSync(cache).forEach((name) => writeFileSync(join(cache, name), "{"))],
  ["writable by others", () => chmodSync(cache, 0o777)],
  ["impossible to create", () => (process.env.GNMI_CACHE_DIR = join(yang, "m.yang/cache"))],
])("compiles again where the cache is %s", (_, spoil) => {
  start().names();
  spoil();
  const { names, compile } = start();
  expect([names(), names()]).toEqual([["one"], ["one"]]);
  expect(compile).toHaveBeenCalledTimes(1);
});

test("opens an output folder or its schema file, but only alone", () => {
  const { loadSchema } = start();
  writeFileSync(
    join(dir, "schema.json"),
    jest.requireActual("../../../provider/yang/schema-file").encodeSchema(SAMPLE),
  );
  expect(loadSchema([dir])).toEqual(SAMPLE);
  expect(loadSchema([join(dir, "schema.json")])).toEqual(SAMPLE);
  expect(() => loadSchema([yang, dir])).toThrow(
    `${dir} is a compiled schema, which cannot be combined with others. Give it alone.`,
  );
});
