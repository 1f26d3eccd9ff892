// A provider with no device behind it: what it is given, it echoes. Some names make it misbehave.
import { writeFileSync } from "node:fs";
import type { Block } from "../../../provider/attributes/attribute";
import { UNKNOWN } from "../../../provider/attributes/value";
import type { Provider } from "../../../provider/plugin/provider";

const description = "A toy.";

export const THING: Block = {
  name: "gnmi_thing",
  description,
  version: 1,
  attributes: {
    name: { type: "string", use: "required", description },
    note: { type: "string", description },
    size: { type: "number", description },
    on: { type: "bool", use: "derived", description },
    tags: { type: "set(string)", description },
    keys: { type: "map(list(string))", description },
    parts: {
      type: { mapOf: { size: { type: "number", description }, note: { type: "string", description } } },
      description,
    },
    secret: { type: "string", writeOnly: true, sensitive: true, description },
    receipt: { type: "string", use: "computed", description },
  },
};

export function toyProvider(): Provider {
  let greeting;
  let stop;
  const stopped = new Promise((resolve) => (stop = resolve));
  const label = { type: "string", description } as const;
  return {
    arguments: { name: "gnmi", description, version: 0, attributes: { greeting: label } },
    resources: [THING],
    dataSources: [
      { name: "gnmi_echo", description, version: 0, attributes: { greeting: { ...label, use: "computed" } } },
    ],
    validate(_block, { size, parts }) {
      const nested = Object.entries(parts ?? {}).map(([key, part]) => [part.size, "parts", key, "size"]);
      return [[size, "size"], ...nested]
        .filter(([value]) => value === -1)
        .map(([, ...attribute]) => ({ severity: "error", summary: "Too small", detail: "Grow it.", attribute }));
    },
    configure(config) {
      greeting = config.greeting;
      return [];
    },
    read: async (_type, stored) => ({ ...stored, diagnostics: [] }),
    async plan(_type, { prior, config }) {
      if (!config)
        return { planned: null, replace: [], diagnostics: [{ severity: "warning", summary: "Going", detail: "" }] };
      const planned = { ...config, on: config.on ?? true, receipt: prior?.receipt ?? UNKNOWN };
      return { planned, replace: prior && prior.name !== config.name ? ["name"] : [], diagnostics: [] };
    },
    async apply(_type, { prior, config, planned, private: kept }) {
      if (prior && Buffer.from(kept).toString() !== "kept") throw new Error("The private state was lost.");
      if (planned?.note === "throw") throw new Error("The toy broke.");
      if (planned?.note === "hang") {
        writeFileSync("hanging", String(process.pid));
        await stopped;
      }
      const state = planned && { ...planned, receipt: prior?.receipt ?? `secret of ${config.secret?.length ?? 0}` };
      return { state, private: Buffer.from("kept"), diagnostics: [] };
    },
    import: async (_type, id) => ({
      state: id === "missing" ? null : { name: id, on: true, receipt: "imported" },
      private: Buffer.from("kept"),
      diagnostics: [],
    }),
    readDataSource: async () => ({ state: { greeting }, diagnostics: [] }),
    stop: () => stop(),
    close() {},
  };
}
