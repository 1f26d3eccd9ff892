import { showValue } from "../gnmi/secrets";
import { holds, type Leaf } from "../tree/data-node";
import { formatPath } from "../tree/path";
import type { Intent } from "./mapping";

/**
 * What the resources planned so far want of one device. Terraform tells a provider nothing of other resources, so
 * this is the only place where two that overlap can meet.
 */
export class Register {
  readonly #claims = new Map<string, Leaf["node"]>();
  readonly #entries = new Set<string>();
  readonly #choices = new Map<string, string>();

  /** Records an intent, and describes each way in which it contradicts an earlier one. */
  add({ claims = [], choices = [] }: Intent, entryIds: readonly string[]): string[] {
    const clashes: string[] = [];
    for (const { id, path, node } of claims) {
      const other = this.#claims.get(id);
      if (!other) this.#claims.set(id, node);
      else if (!holds(other, node.value)) {
        const [a, b] = [node, other].map(({ elem, value }) => showValue(elem.name, value));
        clashes.push(`${formatPath(path)} to be ${a}, and another wants ${b}`);
      }
    }
    for (const [what, value] of choices) {
      const other = this.#choices.get(what) ?? value;
      this.#choices.set(what, other);
      if (other !== value) clashes.push(`${what} to be ${value}, and another wants ${other}`);
    }
    for (const id of entryIds) this.#entries.add(id);
    return clashes;
  }

  /**
   * Whether some resource wants this leaf or entry. A renamed resource is created and destroyed in no set order, and
   * the old one must not clear what the new one has just taken over.
   */
  wants(id: string): boolean {
    return this.#claims.has(id) || this.#entries.has(id);
  }
}
