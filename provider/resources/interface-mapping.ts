import { invalid } from "../attributes/check-block";
import { UNKNOWN, type Values } from "../attributes/value";
import { below, interfacePath, leavesAt, structAt, subinterfacePath, type StructPath } from "../model/paths";
import type { Interface, Routed } from "../model/structs";
import { combine, type Context, type Intent, type Mapping } from "../reconcile/mapping";
import { splitName } from "../tree/path";
import {
  addressesOf,
  addressIntent,
  addressNotes,
  adoptAddresses,
  hasAddresses,
  observeAddresses,
  uniteAddresses,
} from "./addresses";
import { claimLeaves, interfacesRead, observeLeaves, type LeafMap } from "./basics";
import { objectName } from "./common-attributes";
import { missingPort } from "./find-port";
import { impliedSwitchport, interfaceSettings } from "./interface-attributes";
import { isLogical, LAG, SVI, typeOf, vlanOfSvi } from "./interface-kind";
import { interfaceStanding } from "./interface-standing";
import { liveMode, mendSwitching, observeSwitching, switchingIntent, type Port } from "./switching";

const LEAVES: LeafMap = {
  description: "config/description",
  enabled: "config/enabled",
  mtu: "config/mtu",
};

/** Where an interface's settings are, which depends on its type. */
interface Layout {
  readonly name: string;
  readonly type?: string;
  readonly path: StructPath<Interface>;
  readonly live?: Interface;
  readonly routed: StructPath<Routed>;
  /** Missing for an interface that cannot switch. */
  readonly port?: Port;
}

function layoutOf(values: Values, context: Context): Layout {
  const name = String(values.name);
  const path = interfacePath(name);
  const live = structAt(context.live, path);
  const type = typeOf(values, live);
  const routed = type === SVI ? below(path, "routed-vlan") : subinterfacePath(name, 0);
  const switched = below(path, `${type === LAG ? "aggregation" : "ethernet"}/switched-vlan/config`);
  return {
    name,
    type,
    path,
    live,
    routed,
    port: type === LAG || !isLogical(name, type) ? { name, switched, routed } : undefined,
  };
}

/** The interface's own entry, with the `name` and `type` that it needs to exist. */
export function entryIntent(values: Values, context: Context, attribute = "name"): Intent {
  const { name, type, path, live } = layoutOf(values, context);
  const given = typeof values.type === "string" ? values.type : live?.config?.type;
  const identity = given?.includes(":") ? given : type && `iana-if-type:${type}`;
  const typed = leavesAt(path, { config: { type: identity } });
  const identifying = [...leavesAt(path, { config: { name } }), ...typed];
  const logical = isLogical(name, type);
  const intent: Intent = {
    claims: values.type ? typed : [],
    permanent: typed,
    scaffold: [
      ...identifying,
      ...(type === SVI ? leavesAt(path, { "routed-vlan": { config: { vlan: vlanOfSvi(name) } } }) : []),
    ],
    entries: [{ path, goes: logical ? "created" : "never" }],
    resend: context.platform.repeatsType ? [{ after: path, leaves: identifying }] : [],
  };
  if (live || logical) return intent;
  const missing = missingPort(attribute, name, context);
  if (type || missing.problems) return combine(intent, missing);
  const detail = [
    `the device does not show "${name}", and the name does not tell its type. Check the name, or set type.`,
    ...(missing.hints ?? []),
  ];
  return combine(intent, missing, { problems: [invalid(attribute, "Unknown interface type", detail.join(" "))] });
}

/** Subinterface 0 is only there to hold addresses, so it goes again if this resource made it and it is empty. */
function unitZero({ name, type }: Layout, { platform }: Context): Intent {
  if (type === SVI) return {};
  const path = subinterfacePath(name, 0);
  return {
    scaffold: leavesAt(path, { config: { index: 0 } }),
    entries: [{ path, goes: platform.subinterfaces ? "empty" : "never" }],
  };
}

function intent(values: Values, context: Context): Intent {
  const layout = layoutOf(values, context);
  const { path, port, routed, type } = layout;
  const eosRouted = port && values.switchport === false && context.platform.ipEnabled === "routes";
  const switching = ["access_vlan", "trunk_vlans", "native_vlan", "switchport"].find((name) => values[name]);
  const problems =
    switching && !port
      ? [invalid(switching, "Cannot switch", `${switching} is set, but an interface of type ${type} is always routed.`)]
      : [];
  return combine(
    entryIntent(values, context),
    { claims: claimLeaves(path, LEAVES, values), problems },
    addressesOf(values).length > 0 || eosRouted ? unitZero(layout, context) : {},
    port ? switchingIntent(port, values, context) : {},
    addressIntent(routed, values, context),
  );
}

/** With `state` missing, every attribute that differs from its default. */
function read(identity: Values, state: Values | undefined, context: Context): Values | undefined {
  const { path, live, port, routed } = layoutOf({ name: identity.name ?? null }, context);
  if (!live) return undefined;
  const addresses = state ? observeAddresses(routed, state, context) : adoptAddresses(routed, context);
  const switching: Values = port
    ? observeSwitching(port, state, context)
    : { switchport: state ? (state.switchport ?? null) : hasAddresses(routed, context) ? false : null };
  // An address that a switchport only stores cannot be written beside its VLANs.
  const dormant = !state && switching.switchport !== false;
  return {
    ...observeLeaves(path, LEAVES, state, context),
    ...switching,
    ...(dormant ? {} : addresses),
    type: live.config?.type ? splitName(live.config.type).name : null,
  };
}

export const interfaceMapping: Mapping = {
  attributes: {
    name: {
      type: "string",
      use: "required",
      replaces: true,
      description: "The interface's name, exactly as the device spells it.",
      title: "interface name",
      rule: objectName,
    },
    ...interfaceSettings,
  },
  reads: (_, platform) => [interfacesRead(platform)],
  derive: (config, prior) => ({
    switchport: impliedSwitchport(config),
    type: config.type ?? (prior && prior.name === config.name ? (prior.type ?? null) : UNKNOWN),
  }),
  intent,
  observe: (state, context) => read(state, state, context),
  adopt: (identity, context) => read(identity, undefined, context),
  unite: uniteAddresses,
  notes(values, context, applied) {
    const { port, routed } = layoutOf(values, context);
    const own = port && (values.switchport ?? null) !== null ? liveMode(port, context) : undefined;
    const mode = applied ? own : context.notes.mode;
    return { ...addressNotes(routed, values, context), ...(mode !== undefined && { mode }) };
  },
  mend(target, values, next, context) {
    const { port } = layoutOf(values, context);
    return port ? mendSwitching(port, target, next, context) : [];
  },
  standing: interfaceStanding,
};
