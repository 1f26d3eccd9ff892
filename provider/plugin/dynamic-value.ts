// Terraform's object wire format (docs/plugin-protocol/object-wire-format.md in its repository).
import { decode, encode, ExtData, type ExtensionCodecType } from "@msgpack/msgpack";
import type { Attributes, AttributeType } from "../attributes/attribute";
import { isValues, UNKNOWN, type Value, type Values } from "../attributes/value";

/** Terraform fills in one of the two. */
export interface DynamicValue {
  readonly msgpack?: Uint8Array;
  readonly json?: Uint8Array;
}

const UNREFINED = new ExtData(0, Uint8Array.of(0));

/** Every extension is an unknown value. Its refinements, such as "not null", may be dropped. */
const extensionCodec: ExtensionCodecType<undefined> = {
  tryToEncode: (value) => (value === UNKNOWN ? UNREFINED : null),
  decode: () => UNKNOWN,
};

/** Gives exactly the declared attributes: a missing one is null, and an undeclared one is dropped. */
export function decodeValues(attributes: Attributes, value: DynamicValue | undefined): Values | null {
  let raw: unknown = null;
  // The library's own string decoding drops the byte order mark from a long string, and a plan must echo it exactly.
  if (value?.msgpack?.length) raw = decode(value.msgpack, { extensionCodec, rawStrings: true });
  else if (value?.json?.length) raw = JSON.parse(text(value.json));
  if (raw === UNKNOWN) return Object.fromEntries(Object.keys(attributes).map((name) => [name, UNKNOWN]));
  return raw === null ? null : (objectConverter(attributes, "decode")(raw, "The value") as Values);
}

/** For plans and state, so write-only attributes are null like the missing ones. */
export function encodeValues(attributes: Attributes, values: Values | null): DynamicValue {
  return { msgpack: encode(objectConverter(attributes, "encode")(values, "The value"), { extensionCodec }) };
}

type Direction = "decode" | "encode";

/** `name` is the attribute that an error blames. Errors never quote a value, which may be a secret. */
type Converter = (value: unknown, name: string) => Value;

/** A map may hold tens of thousands of objects, so each declaration is walked only once. */
const converters = { decode: new WeakMap<Attributes, Converter>(), encode: new WeakMap<Attributes, Converter>() };

function objectConverter(attributes: Attributes, direction: Direction): Converter {
  const known = converters[direction].get(attributes);
  if (known) return known;
  const blank: Values = Object.fromEntries(Object.keys(attributes).map((name) => [name, null]));
  const fields = Object.entries(attributes)
    .filter(([, { writeOnly }]) => direction === "decode" || !writeOnly)
    .map(([name, { type }]) => ({ name, convert: converter(type, direction) }));
  const created = nullable((value, name) => {
    if (!isValues(value)) throw new Error(`${name} is not an object.`);
    const result: Record<string, Value> = { ...blank };
    for (const field of fields) {
      const member = value[field.name];
      if (member !== null && member !== undefined) result[field.name] = field.convert(member, field.name);
    }
    return result;
  });
  converters[direction].set(attributes, created);
  return created;
}

function converter(type: AttributeType, direction: Direction): Converter {
  switch (type) {
    case "string":
      return string;
    case "number":
      return direction === "decode" ? decodedNumber : encodedNumber;
    case "bool":
      return bool;
    case "set(string)":
    case "list(string)":
      return listOf(string);
    case "map(string)":
      return mapOf(string);
    case "map(list(string))":
      return mapOf(listOf(string));
    default:
      return mapOf(objectConverter(type.mapOf, direction));
  }
}

function nullable(convert: Converter): Converter {
  return (value, name) =>
    value === null || value === undefined ? null : value === UNKNOWN ? value : convert(value, name);
}

const string = nullable((value, name) => {
  if (typeof value === "string") return value;
  if (value instanceof Uint8Array) return text(value);
  throw new Error(`${name} is not a string.`);
});

const bool = nullable((value, name) => {
  if (typeof value === "boolean") return value;
  throw new Error(`${name} is neither true nor false.`);
});

/** Terraform's numbers have 512 bits, and travel as decimal text unless an int64 or a float64 holds them exactly. */
const decodedNumber = nullable((value, name) => {
  const number = typeof value === "number" ? value : Number(string(value, name) || NaN);
  if (Number.isNaN(number)) throw new Error(`${name} is not a number.`);
  return number;
});

const encodedNumber = nullable((value, name) => {
  if (typeof value !== "number" || Number.isNaN(value)) throw new Error(`${name} is not a number.`);
  return Number.isSafeInteger(value) || !Number.isFinite(value) ? value : String(value);
});

function listOf(convert: Converter): Converter {
  return nullable((value, name) => {
    if (!Array.isArray(value)) throw new Error(`${name} is not a list.`);
    return value.map((member) => convert(member, name));
  });
}

function mapOf(convert: Converter): Converter {
  return nullable((value, name) => {
    if (!isValues(value)) throw new Error(`${name} is not a map.`);
    return Object.fromEntries(Object.keys(value).map((key) => [key, convert(value[key], name)]));
  });
}

function text(bytes: Uint8Array): string {
  return (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes)).toString();
}
