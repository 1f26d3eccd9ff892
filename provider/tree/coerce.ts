import { isArray, type Json } from "./json";
import { splitName } from "./path";
import type { LeafType, Scalar } from "./schema";

/**
 * The RFC 7951 (section 6) spelling of a value, from any spelling that devices and people use: a number as a string,
 * an identity without its module. Undefined if the value is not of that kind. Ranges and patterns are not checked.
 */
export function coerce(type: LeafType, value: Json): Scalar | undefined {
  if (type.kind === "leafref") return coerce(type.target, value);
  if (type.kind === "union") return coerceUnion(type.types, value);
  if (type.kind === "empty") return value === true || (isArray(value) && value[0] === null) ? [null] : undefined;
  if (typeof value === "object") return undefined;
  const text = String(value);
  switch (type.kind) {
    case "boolean":
      return text === "true" ? true : text === "false" ? false : undefined;
    case "enumeration":
      return type.names.includes(text) ? text : undefined;
    case "identityref": {
      if (type.identities.includes(text)) return text;
      const suffix = `:${splitName(text).name}`;
      return type.identities.find((identity) => identity.endsWith(suffix));
    }
    case "string":
    case "binary":
    case "bits":
    case "instance-identifier":
      return text;
    case "decimal64":
      return /^[+-]?\d+(\.\d+)?$/.test(text) ? text : undefined;
    case "int64":
    case "uint64":
      return /^[+-]?\d+$/.test(text) ? text : undefined;
    default:
      return /^[+-]?\d{1,15}$/.test(text) ? Number(text) : undefined;
  }
}

/**
 * A member that takes the value as it stands wins over one that would respell it (RFC 7951, 6.10). A restricted string
 * does not count, since it is not checked here: "5" is no VLAN range.
 */
function coerceUnion(types: readonly LeafType[], value: Json): Scalar | undefined {
  const candidates = types.map((type) => coerce(type, value));
  const exact = candidates.find((candidate, at) => candidate === value && !isRestrictedString(types[at]));
  return exact ?? candidates.find((candidate) => candidate !== undefined);
}

function isRestrictedString(type: LeafType | undefined): boolean {
  return type?.kind === "string" && (type.patterns ?? type.typedefs ?? []).length > 0;
}
