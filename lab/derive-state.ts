import type { ContainerSchema } from "../provider/tree/schema";
import { branchAt, type Branch, type Data } from "./data";

const linkStatus = (config: Branch): Data => (config.get("enabled") === false ? "DOWN" : "UP");

/** The state leaves that have no twin in `config`. Every simulated port has a cable in it. */
export const OPERATIONAL: ReadonlyMap<string, (config: Branch) => Data> = new Map([
  ["admin-status", linkStatus],
  ["oper-status", linkStatus],
]);

/** A `state` container shows the configuration beside it as applied, defaults included. */
export function deriveState(state: ContainerSchema, parent: Branch): Branch | undefined {
  const config = branchAt(parent, "config");
  const derived = new Map<string, Data>();
  for (const [id, node] of Object.entries(state.children)) {
    const data = config.get(id) ?? OPERATIONAL.get(id)?.(config) ?? ("default" in node ? node.default : undefined);
    if (data !== undefined) derived.set(id, data);
  }
  return derived.size > 0 ? derived : undefined;
}
