import fc from "fast-check";

const STRINGS = [
  ...["", "a", "b", "abc", "abcd", "xa", "ab12", "ab123", "é😀", "5x", "none", "www", "longenough", "a b"],
  ...["eth0", "eth1", "192.0.2.9", "192.0.2.256", "192.0.2.0/24", "2001:db8::9", "2001:db8:::9", "10..20", "1..5000"],
];

/** Values on both sides of a type's limits. Whether one is valid is for yanglint to say. */
function candidates(type) {
  const { kind } = type;
  if (kind === "leafref") return candidates(type.target);
  if (kind === "union") return type.types.flatMap(candidates);
  if (kind === "boolean") return [true, false, "true"];
  if (kind === "empty") return [[null], [null], true];
  if (kind === "enumeration") return [...type.names.slice(0, 3), "other"];
  if (kind === "bits")
    return ["", ...type.names, type.names.toReversed().join(" "), "other", `${type.names[0]} ${type.names[0]}`];
  if (kind === "binary") return ["", "AA==", "AQID", "AQIDBA==", "A", "!!!!"];
  if (kind === "instance-identifier") return ["/zoo:types/on", "/zoo:acl/rule[name='a']", "types", "/zoo:acl/rule["];
  if (kind === "decimal64")
    return ["-1.5", "-1.51", "99.99", "100", "0.001", "1.500", "9.223372036854775807", "9.223372036854775808", 1];
  if (kind === "string") return [...STRINGS, 5];
  if (kind === "identityref") {
    return type.identities.slice(0, 3).flatMap((name) => [name, name, name.split(":")[1], `${name}x`]);
  }
  const size = 2n ** BigInt(kind.replace(/\D+/, ""));
  const ranges = type.range ?? [kind.startsWith("u") ? [0n, size - 1n] : [-size / 2n, size / 2n - 1n]];
  const edges = ranges.flatMap(([min, max]) => [BigInt(min) - 1n, min, min, max, max, BigInt(max) + 1n]);
  return kind.endsWith("64") ? [...edges.map(String), 1] : [...edges.map(Number), 80, "1", 1.5];
}

/** Every member that the schema allows in the objects of a document, whether it is there or not. */
function slots(node, object) {
  return Object.values(node.children).flatMap((child) => {
    const name = child.module === node.module ? child.name : `${child.module}:${child.name}`;
    const value = Object.hasOwn(object, name) ? object[name] : undefined;
    const inner = child.children && value ? [value].flat().flatMap((entry) => slots(child, entry)) : [];
    return [{ object, name, child, value }, ...inner];
  });
}

function mutate(schema, document, pick) {
  const all = slots(schema, document);
  const present = all.filter(({ value }) => value !== undefined);
  const put = (object, name, value) =>
    Object.defineProperty(object, name, { value, enumerable: true, configurable: true });
  const action = pick(["set", "set", "set", "change", "change", "remove", "remove", "remove", "repeat", "rename"]);
  if (action === "set" || action === "change") {
    const { object, name, child, value } = pick((action === "set" ? all : present).filter((slot) => slot.child.type));
    const scalar = pick(candidates(child.type));
    put(object, name, child.kind === "leaf" ? scalar : [...(value ?? []), scalar]);
  } else if (action === "repeat") {
    const { child, value } = pick(present.filter((slot) => slot.child.kind === "list"));
    const entry = structuredClone(pick(value));
    const [key] = child.keys;
    if (pick([true, true, false])) entry[key] = typeof entry[key] === "number" ? entry[key] + 50 : `${entry[key]}9`;
    if (entry.config) entry.config[key] = entry[key];
    value.push(entry);
  } else {
    const { object, name, child, value } = pick(present.filter((slot) => slot.object !== document));
    delete object[name];
    if (action === "rename") put(object, pick([`${name}s`, `other:${child.name}`, child.name]), value);
  }
}

/** Distinct RFC 7951 documents, each a valid one with one or two seeded edits. */
export function mutations(schema, valid, count, seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: count * 40 });
  const pick = (choices) => choices[numbers.pop() % choices.length];
  const documents = new Set([JSON.stringify(valid)]);
  while (documents.size < count) {
    const document = structuredClone(valid);
    for (let edits = pick([1, 1, 1, 2]); edits > 0; edits--) mutate(schema, document, pick);
    documents.add(JSON.stringify(document));
  }
  return [...documents];
}
