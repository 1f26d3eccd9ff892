import type { Construct } from "constructs";

export interface Claim {
  /** The construct within which each key must be unique. */
  readonly within: Construct;
  /** Asked at synthesis, since a construct can be renamed or moved after it is made. */
  readonly keys: () => readonly string[];
  /** The message for the later of two constructs, given the path of the earlier. */
  readonly conflict: (other: string, key: string) => string;
}

const registers = new WeakMap<Construct, Map<Claim, Construct>>();

/** Makes synthesis fail if two constructs claim the same key. */
export function claim(construct: Construct, claimed: Claim): void {
  const { within } = claimed;
  if (!registers.has(within)) {
    const register = new Map<Claim, Construct>();
    registers.set(within, register);
    within.node.addValidation({ validate: () => conflicts(register) });
  }
  registers.get(within)?.set(claimed, construct);
}

function conflicts(register: ReadonlyMap<Claim, Construct>): string[] {
  const holders = new Map<string, string>();
  return [...register].flatMap(([claimed, construct]) => {
    const { path } = construct.node;
    return (isAttached(construct) ? claimed.keys() : []).flatMap((key) => {
      const holder = holders.get(key);
      if (holder !== undefined) return [`${path}: ${claimed.conflict(holder, key)}`];
      holders.set(key, path);
      return [];
    });
  });
}

/** `tryRemoveChild` takes a construct out of the tree but leaves it its scope. */
function isAttached({ node }: Construct): boolean {
  return node.scopes.every((step) => !step.node.scope || step.node.scope.node.tryFindChild(step.node.id) === step);
}
