import type { Attribute, Attributes, Block, Spelling } from "./attribute";
import type { Diagnostic } from "./diagnostic";
import { printable } from "./printable";
import { isValues, UNKNOWN, type Value, type Values } from "./value";

/** Everything that is wrong with a block's values. Unknown values pass, and missing ones count as null. */
export function checkBlock(block: Block, given: Values, spell: Spelling = (name) => name): Diagnostic[] {
  const values = withNulls(block.attributes, given);
  const found = checkAttributes(block.attributes, values, spell);
  // Rules that span attributes may take each one's own rule for granted.
  const diagnostics = found.length > 0 ? found : (block.check?.(values, spell) ?? []);
  return about(block.subject?.(values), diagnostics);
}

export function withNulls(attributes: Attributes, values: Values): Values {
  return Object.fromEntries(Object.keys(attributes).map((name) => [name, values[name] ?? null]));
}

/** Puts the subject, and for a map's entry its place, in front of each diagnostic. */
export function about(subject: string | undefined, diagnostics: Diagnostic[], at: string[] = []): Diagnostic[] {
  return diagnostics.map((diagnostic) => ({
    ...diagnostic,
    detail: subject ? `${printable(subject)}: ${diagnostic.detail}` : diagnostic.detail,
    attribute: [...at, ...(diagnostic.attribute ?? [])],
  }));
}

export function invalid(attribute: string, summary: string, detail: string): Diagnostic {
  return { severity: "error", summary, detail, attribute: [attribute] };
}

function checkAttributes(attributes: Attributes, values: Values, spell: Spelling): Diagnostic[] {
  return Object.entries(attributes).flatMap(([name, attribute]) => {
    const value = values[name] ?? null;
    const { type, title = name, use } = attribute;
    if (value === null) {
      return use === "required" ? [invalid(name, `Missing ${title}`, `${spell(name)} is required.`)] : [];
    }
    if (typeof type === "object" && isValues(value)) {
      return Object.entries(value).flatMap(([key, entry]) => {
        if (entry === UNKNOWN) return [];
        if (isValues(entry)) return about(key, checkAttributes(type.mapOf, entry, spell), [name, key]);
        return about(key, [invalid(name, `Invalid ${title}`, `each entry of ${spell(name)} must be an object.`)]);
      });
    }
    return complaints(attribute, value).map((text) => invalid(name, `Invalid ${title}`, `${spell(name)} ${text}.`));
  });
}

function complaints({ type, rule, sensitive }: Attribute, value: Value): string[] {
  const complain = (verb: string, member: Value, kind: string): string[] => {
    if (member === UNKNOWN) return [];
    const scalar = typeof member === "object" ? undefined : member;
    const fits = scalar !== undefined && (typeof scalar === kind || (kind === "string" && typeof scalar === "number"));
    const reason = fits ? rule?.(scalar) : `it must be a ${kind}`;
    const shown = sensitive ? "set" : printable(JSON.stringify(member), 120);
    return reason ? [`${verb} ${shown}, but ${reason}`] : [];
  };
  if (type === "string" || type === "number") return complain("is", value, type);
  if (type === "bool") return complain("is", value, "boolean");
  if (type === "set(string)" || type === "list(string)") {
    if (!Array.isArray(value)) return complain("is", value, "list");
    return value.flatMap((member: Value) => complain("holds", member, "string"));
  }
  return isValues(value) ? [] : complain("is", value, "map");
}
