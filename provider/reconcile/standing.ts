import type { Platform } from "../gnmi/platforms";
import { defaultOf, holds, type Leaf } from "../tree/data-node";
import type { Mapping, Standing } from "./mapping";

/** The mapping's judgement of a value, or else the schema's. */
export function standingOf(mapping: Mapping, platform: Platform): (leaf: Leaf) => Standing | undefined {
  return (leaf) => {
    if (mapping.standing) return mapping.standing(leaf, platform);
    return leaf.node.value === "" || holds(leaf.node, defaultOf(leaf.node)) ? "default" : undefined;
  };
}
