import type { Attribute, Attributes } from "./attribute";
import { isKnown, type Value, type Values } from "./value";

/** Whether two values of an attribute are known and differ at most in spelling. */
export function sameValue({ meaning }: Attribute, a: Value = null, b: Value = null): boolean {
  if (a === b) return isKnown(a);
  if (a === null || b === null || !isKnown(a) || !isKnown(b)) return false;
  return meaning ? meaning(a) === meaning(b) : JSON.stringify(a) === JSON.stringify(b);
}

/** `values`, spelt as in `earlier` wherever that means the same. */
export function keepSpelling(attributes: Attributes, values: Values, earlier: Values | undefined): Values {
  const kept: Record<string, Value> = { ...values };
  for (const [name, attribute] of Object.entries(attributes)) {
    if (earlier && attribute.meaning && sameValue(attribute, values[name], earlier[name])) {
      kept[name] = earlier[name] ?? null;
    }
  }
  return kept;
}
