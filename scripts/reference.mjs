// Writes docs/reference.md from the built declarations. With --check, fails if the page differs instead.
// Usage: node scripts/reference.mjs [--check] [page]
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { format } from "prettier";
import constructs from "../dist/constructs/index.js";
import { propsOf } from "../dist/constructs/props.js";
import { deviceArguments, providerArguments } from "../dist/provider/arguments.js";
import { camelCase } from "../dist/provider/attributes/attribute.js";
import { withEnvironment } from "../dist/provider/resolve-settings.js";
import { dataSources, resources } from "../dist/provider/resources/index.js";

const INTRODUCTION = `# Reference

<!-- Generated from the provider's declarations by \`npm run reference\`. -->

HCL uses the names in the first column, and a construct uses those under "Prop". [Constructs](constructs.md) describes
the props that take objects in place of names, and the constructs that build on these.

| Use | Meaning |
| - | - |
| required | Must be set |
| optional | May be left out |
| derived | May be left out, and the provider then fills it in |
| read-only | Set by the provider |
| replaces | A change destroys the resource and creates it again |
| sensitive | Terraform hides the value in its output |
| write-only | Stored in neither the plan nor the state |`;

const code = (text) => (text ? `\`${text}\`` : "");

/** Outside code spans, Markdown would take `<name>` for a tag. */
const prose = (text) => text.replace(/`[^`]*`|</g, (match) => (match === "<" ? "&lt;" : match));

function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [headings, headings.map(() => "-"), ...rows].map(line).join("\n");
}

function useOf({ use = "optional", replaces, sensitive, writeOnly }) {
  const marks = [replaces && "replaces", sensitive && "sensitive", writeOnly && "write-only"];
  return [use === "computed" ? "read-only" : use, ...marks.filter(Boolean)].join(", ");
}

/** Asks the code that reads the environment, so that the page cannot promise a variable that it ignores. */
function variableOf(name) {
  const variable = `GNMI_${name.toUpperCase()}`;
  return name in withEnvironment({}, { [variable]: "1" }) ? variable : undefined;
}

function attributeTable(block, construct, withVariables = false) {
  const propOf = (name) => {
    const prop = camelCase(name);
    return name === "device" || propsOf(block).has(prop) || (construct && prop in construct.prototype) ? prop : "";
  };
  const rows = Object.entries(block.attributes).map(([name, attribute]) => [
    code(name),
    code(propOf(name)),
    ...(withVariables ? [code(variableOf(name))] : []),
    code(attribute.type.mapOf ? "map(object)" : attribute.type),
    useOf(attribute),
    prose(attribute.description),
  ]);
  return table(["Name", "Prop", ...(withVariables ? ["Variable"] : []), "Type", "Use", "Description"], rows);
}

function nestedTables(block) {
  return Object.entries(block.attributes)
    .filter(([, { type }]) => type.mapOf && type.mapOf !== deviceArguments)
    .flatMap(([name, { type }]) => [`Each entry of ${code(name)}:`, attributeTable({ attributes: type.mapOf })]);
}

function section(block) {
  const name = camelCase(block.name.replace(/^gnmi/, ""));
  if (!constructs[name]) throw new Error(`${block.name} has no construct called ${name}.`);
  const [description, importId] = block.description.split(/ (?=Import it )/);
  if (block.fromId && !importId) throw new Error(`The description of ${block.name} must end with "Import it ...".`);
  return [
    `### ${code(block.name)}`,
    `${prose(description)} Its construct is ${code(name)}.`,
    ...(importId ? [prose(importId)] : []),
    attributeTable(block, constructs[name]),
    ...nestedTables(block),
  ];
}

function render() {
  const parts = [
    INTRODUCTION,
    "## Provider",
    `${prose(providerArguments.description)} Its constructs are \`Device\` and, with \`devices\`, \`Fleet\`.`,
    attributeTable(providerArguments, undefined, true),
    ...nestedTables(providerArguments),
    "## Resources",
    ...resources.flatMap(section),
    "## Data sources",
    ...dataSources.flatMap(section),
  ];
  return format(parts.join("\n\n"), { parser: "markdown", printWidth: 120 });
}

try {
  const { values, positionals } = parseArgs({ options: { check: { type: "boolean" } }, allowPositionals: true });
  const [page = join(import.meta.dirname, "../docs/reference.md")] = positionals;
  const text = await render();
  if (!values.check) writeFileSync(page, text);
  else if (!existsSync(page) || readFileSync(page, "utf8") !== text) {
    throw new Error(`${page} is out of date. Run "npm run reference".`);
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
