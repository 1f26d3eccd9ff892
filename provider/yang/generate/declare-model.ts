import { pathMembers } from "../../tree/path-members";
import type { ContainerSchema, ListSchema, Schema, SchemaNode } from "../../tree/schema";
import { Declarations } from "./declarations";
import { arrayOf, describeNode, leafTypes, named, type TypeText } from "./leaf-types";
import { docComment, pascalCase, propertyName } from "./source-text";

type Parent = ContainerSchema | ListSchema;

/** Where a node first occurs, which names its types. */
interface Place {
  readonly name: string;
  readonly path: string;
}

/** A node as its parent's struct and its parent's path builder each declare it. */
interface Member {
  /** Of one entry, for a list. */
  readonly value: TypeText;
  /** What follows the member's name in the path builder: one signature, or a list's two. */
  readonly signatures: readonly string[];
}

interface Shape {
  readonly struct: string;
  readonly builder: string;
  readonly keys: readonly string[];
}

const UNKNOWN: TypeText = { local: "unknown", imported: "unknown" };

/** The declarations of types.ts and paths.ts, whose roots are `Root` and `RootPath`. */
export function declareModel(schema: Schema): { types: string; paths: string } {
  const taken = new Map([
    ["Root", 1],
    ["RootPath", 1],
  ]);
  const types = new Declarations(taken);
  const paths = new Declarations(taken);
  const leafType = leafTypes(types);
  const pascal = remembered(pascalCase);
  // Lines are known by number until their type is declared, since most are repeats that would be costly to compare.
  const lines = new Lines();

  const declareMember = (node: SchemaNode, place: Place): Member => {
    const base = node.state ? "tree.StatePath" : "tree.ConfigPath";
    if (node.kind !== "container" && node.kind !== "list") {
      const single = node.kind === "anydata" ? UNKNOWN : leafType(node.type, place.name);
      const value = node.kind === "leaf-list" ? arrayOf(single) : single;
      return { value, signatures: [`: ${base}<${value.imported}>`] };
    }
    const shape = shapeOf(node, place);
    const where = `${node.state ? "State, as" : "As"} at ${place.path}.`;
    const struct = types.declare(
      shape.struct,
      place.name,
      (name) => `${docComment([where], "")}export interface ${name} ${structBody(shape.struct)}\n`,
    );
    const value = named(struct);
    // An entry's path holds its keys already.
    const parent = `${base}<${node.kind === "list" ? `Partial<${value.imported}>` : value.imported}>`;
    const builder = paths.declare(
      `${parent} ${shape.builder}`,
      `${place.name}Path`,
      (name) => `export interface ${name} extends ${parent} {\n${lines.text(shape.builder)}}\n`,
    );
    if (node.kind === "container") return { value, signatures: [`: ${builder}`] };
    const whole = `(): ${base}<${arrayOf(value).imported}>`;
    const parameter = shape.keys.length === 1 ? `key: ${shape.keys[0]}` : keysParameter(node, shape.keys);
    return { value, signatures: [`(${node.keys.length === 0 ? "" : parameter}): ${builder}`, whole] };
  };

  const shapeOf = (parent: Parent, place: Place): Shape => {
    const keyNames = parent.kind === "list" ? parent.keys : [];
    const keys: string[] = [];
    const ids = Object.keys(parent.children);
    let [struct, builder, index] = ["", "", 0];
    for (const [name, child] of pathMembers(parent)) {
      const id = ids[index++] ?? child.name;
      // OpenConfig wraps each list in a container, which would only repeat the list's name.
      const wrapped = parent.kind === "container" && parent !== schema && ids.length === 1 && child.kind === "list";
      const above = wrapped ? place.name.slice(0, place.name.length - pascal(parent.name).length) : place.name;
      const member = declareMember(child, { name: above + pascal(child.name), path: `${place.path}/${child.name}` });
      const { description = "" } = child;
      const key = keyNames.indexOf(id);
      if (key >= 0) keys[key] = member.value.imported;
      if (!child.state || parent.state) {
        const { local } = child.kind === "list" ? arrayOf(member.value) : member.value;
        struct += lines.add(
          description,
          describeNode(child),
          `readonly ${propertyName(id)}${key < 0 ? "?" : ""}: ${local}`,
        );
      }
      const [first = "", second] = member.signatures;
      const keyless = child.kind === "list" && child.keys.length === 0;
      const state = child.state && !parent.state ? "State: read-only." : "";
      if (child.kind !== "list") builder += lines.add(description, state, `readonly ${name}${first}`);
      // Unquoted, a method called `new` would declare a constructor.
      const method = name === "new" ? '"new"' : name;
      if (child.kind === "list" && !keyless) builder += lines.add(description, state, method + first);
      if (second) builder += lines.add(keyless ? description : "The whole list.", state, method + second);
    }
    return { struct, builder, keys };
  };

  // An interface with no members would accept any object.
  const structBody = (shape: string): string => `{\n${lines.text(shape) || "  readonly [member: string]: never;\n"}}`;

  const root = shapeOf(schema, { name: "", path: "" });
  return {
    types: `/** A device's whole configuration. */\nexport interface Root ${structBody(root.struct)}\n\n${types}`,
    paths: `export interface RootPath extends tree.ConfigPath<types.Root> {\n${lines.text(root.builder)}}\n\n${paths}`,
  };
}

function keysParameter(list: ListSchema, types: readonly string[]): string {
  return `keys: { ${list.keys.map((key, index) => `${propertyName(key)}: ${types[index]}`).join("; ")} }`;
}

/** The distinct members of all interfaces, each with its doc comment. A shape is a run of their numbers. */
class Lines {
  private readonly numbers = new Map<string, Map<string, string>>();
  private readonly texts: string[] = [];
  private readonly comment = remembered((description) =>
    remembered((facts) => docComment([...description.split(/\n\s*\n/), facts], "  ")),
  );

  add(description: string, facts: string, code: string): string {
    const comment = this.comment(description)(facts);
    let byCode = this.numbers.get(comment);
    if (!byCode) this.numbers.set(comment, (byCode = new Map()));
    let number = byCode.get(code);
    if (!number) byCode.set(code, (number = `${this.texts.push(`${comment}  ${code};\n`) - 1},`));
    return number;
  }

  text(shape: string): string {
    return shape.replace(/(\d+),/g, (_, number: string) => this.texts[Number(number)] ?? "");
  }
}

function remembered<T>(compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    let result = results.get(text);
    if (result === undefined) results.set(text, (result = compute(text)));
    return result;
  };
}
