import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { TreeError } from "../../../provider/tree/tree-error";
import { decodeSchema, encodeSchema } from "../../../provider/yang/schema-file";
import { SAMPLE } from "./fixtures/sample-schema";

// Never regenerate this file: users have committed ones like it.
const VERSION_1 = readFileSync(join(__dirname, "fixtures/schema-v1.json"), "utf8");

test("opens version 1", () => {
  expect(decodeSchema(VERSION_1, "f")).toEqual(SAMPLE);
});

test("reads back what it wrote, storing a repeated node once", () => {
  const text = encodeSchema(SAMPLE);
  expect(decodeSchema(text, "f")).toEqual(SAMPLE);
  expect(text.match(/"name":"port"/g)).toHaveLength(1);
  expect(text.match(/uint16/g)).toHaveLength(1);
});

test.each([
  [
    VERSION_1.replace('"version":1', '"version":2'),
    'f is in version 2 of the schema format, and this release reads version 1. Upgrade cdktf-gnmi, or run "cdktf-gnmi generate" again.',
  ],
  [VERSION_1.slice(0, 300), 'f is damaged. Run "cdktf-gnmi generate" again.'],
  [VERSION_1.replace('"children":[1]', '"children":[2]'), 'f is damaged. Run "cdktf-gnmi generate" again.'],
  ['{"version":1}', 'f is not a schema that "cdktf-gnmi generate" wrote.'],
])("refuses a newer, damaged or foreign file (%#)", (text, message) => {
  expect(() => decodeSchema(text, "f")).toThrow(new TreeError(message));
});

test("a cut anywhere gives a schema or a clear error", () => {
  const cut = fc.tuple(fc.nat(VERSION_1.length), fc.nat(30));
  fc.assert(
    fc.property(cut, ([at, length]) => {
      let outcome;
      try {
        outcome = decodeSchema(VERSION_1.slice(0, at) + VERSION_1.slice(at + length), "f").kind;
      } catch (error) {
        outcome = (error as Error).name;
      }
      expect(["container", "TreeError"]).toContain(outcome);
    }),
    { seed: 1, numRuns: 500 },
  );
});
