import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Enum, MapField, Namespace, Service, Type } from "protobufjs";
import { loadProto } from "../../proto/load-service";

const root = join(__dirname, "../..");
const TABLES = { "gnmi.proto": "gnmi.tsv", "gnmi_ext.proto": "gnmi.tsv", "tfplugin6.proto": "tfplugin6.tsv" };

const row = (kind, parent, name = "", number = "", type = "", modifier = "") =>
  [kind, parent.fullName.slice(1), name, number, type, modifier].join("\t");

function modifierOf(field) {
  if (field instanceof MapField) return `map:${field.keyType}`;
  if (field.options?.proto3_optional) return "optional";
  if (field.partOf) return `oneof:${field.partOf.name}`;
  return field.repeated ? "repeated" : "";
}

/** Everything that a definition declares, in the form of the tables' rows. */
function* rowsOf(node) {
  if (node instanceof Enum) {
    for (const [name, number] of Object.entries(node.values)) yield row("enum", node, name, number);
  }
  if (node instanceof Type) {
    yield row("message", node);
    for (const field of node.fieldsArray) yield row("field", node, field.name, field.id, field.type, modifierOf(field));
  }
  if (node instanceof Service) {
    for (const { name, requestType, responseType, requestStream, responseStream } of node.methodsArray) {
      const streams = [requestStream && "request-stream", responseStream && "response-stream"].filter(Boolean);
      yield row("rpc", node, name, "", `${requestType} -> ${responseType}`, streams.join(" "));
    }
  }
  if (node instanceof Namespace) for (const nested of node.nestedArray) yield* rowsOf(nested);
}

test.each(Object.entries(TABLES))("every message, field, enum value and RPC of %s is in %s", (file, table) => {
  const published = new Set(readFileSync(join(root, "../shared/wire", table), "utf8").split(/\r?\n/));
  const definitions = loadProto(file).resolveAll();
  const declared = [...rowsOf(definitions.get(file.replace(".proto", "")))];
  expect(declared.length).toBeGreaterThan(10);
  expect(declared.filter((line) => !published.has(line))).toEqual([]);
});

// The tables leave go-plugin out. The plugin's tests run its two calls against Terraform itself.
test("go-plugin's is the only definition without a table", () => {
  const files = readdirSync(join(root, "proto")).filter((file) => file.endsWith(".proto"));
  expect(files.filter((file) => !(file in TABLES))).toEqual(["go_plugin.proto"]);
});
