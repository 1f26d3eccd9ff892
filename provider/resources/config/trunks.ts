// The rule that a trunk never widens by accident holds for `gnmi_config` too.
import type { Values } from "../../attributes/value";
import { below } from "../../model/paths";
import type { Context, Problem } from "../../reconcile/mapping";
import { findNode, type DataNode } from "../../tree/data-node";
import type { Draft } from "../../tree/draft";
import { parsePath } from "../../tree/parse-path";
import type { Path } from "../../tree/path";
import { select } from "../../tree/select";
import { mendSwitching } from "../switching";

const PATTERN = parsePath("/interfaces/interface/*/switched-vlan/config");

export function switchedVlans(tree: DataNode): Path[] {
  return select(tree, PATTERN).map(({ path }) => path);
}

export function mendTrunks(target: Draft, values: Values, next: Values | undefined, context: Context): Problem[] {
  return switchedVlans(context.live).flatMap((switched): Problem[] => {
    const name = switched[1]?.keys?.name ?? "";
    const list = below(switched, "trunk-vlans");
    const before = findNode(context.live, list);
    const widens =
      before &&
      !findNode(target.tree, list) &&
      findNode(target.tree, below(switched, "interface-mode"))?.value === "TRUNK";
    if (!widens || next || values.on_destroy === "restore") {
      return mendSwitching(switched, target, undefined, context).map((problem) => ({
        ...problem,
        detail: `${name}: ${problem.detail}`,
      }));
    }
    target.put(list, before);
    const detail = `${name} stays a trunk, so its trunk-vlans stays too. Without that list it would carry every VLAN.`;
    return [{ severity: "warning", summary: "VLAN list left in place", detail }];
  });
}
