import type { Construct } from "constructs";
import { printable } from "../provider/attributes/printable";
import { interfaceResource } from "../provider/resources/interface";
import { DeviceResource, type DeviceResourceProps } from "./device-resource";
import type { IResolvable } from "./framework";
import { isToken } from "./tokens";

/** An interface's settings. Whatever is not set stays as the device has it. */
export interface InterfaceSettings {
  /** Free text. @default - not managed */
  readonly description?: string;
  /** `false` shuts the interface down. @default - not managed */
  readonly enabled?: boolean | IResolvable;
  /** The MTU in octets. @default - not managed */
  readonly mtu?: number;
  /** The IANA interface type, such as `ethernetCsmacd`. @default - follows from the device or the name */
  readonly type?: string;
  /** `true` for a switched port, `false` for a routed one. @default - follows from the VLAN and address props */
  readonly switchport?: boolean | IResolvable;
  /** Makes this an access port in the VLAN. @default - not managed */
  readonly accessVlan?: number;
  /** Makes this a trunk, with the VLAN untagged. @default - not managed */
  readonly nativeVlan?: number;
  /** Makes this a trunk that carries these ids and ranges: `[100, "200-210"]`. Never empty. @default - not managed */
  readonly trunkVlans?: readonly (number | string)[] | IResolvable;
  /** The primary IPv4 address, in CIDR form. @default - not managed */
  readonly ipv4Address?: string;
  /** IPv6 addresses, in CIDR form. Others on the interface are left alone. @default - not managed */
  readonly ipv6Addresses?: readonly string[] | IResolvable;
}

export interface InterfaceProps extends InterfaceSettings, DeviceResourceProps {
  /** The interface's name, exactly as the device spells it. @default - the construct's id */
  readonly name?: string;
}

/** One interface of a device, as a `gnmi_interface`. Its getters give references, for use in other constructs. */
export class Interface extends DeviceResource {
  constructor(scope: Construct, id: string, props: InterfaceProps = {}) {
    const named: InterfaceProps = { ...props, name: props.name ?? id };
    super(scope, id, interfaceResource, named);
    if (!isToken(named.name)) this.claimObject(`interface ${printable(String(named.name))}`);
  }

  get name(): string {
    return this.getStringAttribute("name");
  }

  get description(): string {
    return this.getStringAttribute("description");
  }

  get enabled(): IResolvable {
    return this.getBooleanAttribute("enabled");
  }

  get mtu(): number {
    return this.getNumberAttribute("mtu");
  }

  get type(): string {
    return this.getStringAttribute("type");
  }

  get switchport(): IResolvable {
    return this.getBooleanAttribute("switchport");
  }

  get accessVlan(): number {
    return this.getNumberAttribute("access_vlan");
  }

  get nativeVlan(): number {
    return this.getNumberAttribute("native_vlan");
  }

  get trunkVlans(): string[] {
    return this.getListAttribute("trunk_vlans");
  }

  get ipv4Address(): string {
    return this.getStringAttribute("ipv4_address");
  }

  get ipv6Addresses(): string[] {
    return this.getListAttribute("ipv6_addresses");
  }
}
