import type { Construct } from "constructs";
import { PROVIDER_NAME, PROVIDER_VERSION } from "../install/provider-package";
import type { Block } from "../provider/attributes/attribute";
import { claim } from "./claims";
import type { Device } from "./device";
import { addressPath, findDevice } from "./find-device";
import { TerraformResource, type TerraformMetaArguments } from "./framework";
import { logicalId } from "./logical-id";
import { checkProps, toAttributes } from "./props";
import { renderHcl, renderJson, type Attributes } from "./render-attributes";

/** What every resource takes. The device stands in for Terraform's `provider`. */
export interface DeviceResourceProps extends Omit<TerraformMetaArguments, "provider"> {
  /** The device to configure. @default - the nearest Device among the construct's scopes */
  readonly device?: Device;
  /**
   * `clear` deletes the leaves that the resource owns, `restore` puts back what they held when it took them, and
   * `keep` leaves the device alone.
   * @default "clear"
   */
  readonly onDestroy?: string;
}

const OTHER_PROPS = ["device", "connection", "count", "dependsOn", "forEach", "lifecycle", "provisioners"];

/** A resource on one device. Its props, checks and attributes follow from the provider's declaration of its type. */
export abstract class DeviceResource extends TerraformResource {
  readonly device: Device;
  private readonly attributes: Attributes;

  protected constructor(scope: Construct, id: string, block: Block, props: DeviceResourceProps) {
    const { device: given, connection, count, dependsOn, forEach, lifecycle, provisioners, ...settings } = props;
    const device = findDevice(scope, id, given);
    super(scope, id, {
      terraformResourceType: block.name,
      terraformGeneratorMetadata: { providerName: PROVIDER_NAME, providerVersion: PROVIDER_VERSION },
      provider: device,
      ...{ connection, count, dependsOn, forEach, lifecycle, provisioners },
    });
    this.device = device;
    this.attributes = toAttributes(block, settings);
    this.overrideLogicalId(logicalId(addressPath(device, scope, id)));
    this.node.addValidation({ validate: () => checkProps(block, settings, OTHER_PROPS) });
    claim(this, {
      within: this.cdktfStack,
      // Read at synthesis, since the logical id can still be overridden.
      key: () => (this.isMovedAway() ? undefined : `${block.name}.${this.friendlyUniqueId}`),
      conflict: (other) =>
        `${other} has the same address, ${block.name}.${this.friendlyUniqueId}. Change one of the ids.`,
    });
  }

  /** The id to import the resource by. */
  get id(): string {
    return this.getStringAttribute("id");
  }

  /** Makes synthesis fail if another construct manages the same object, such as "interface Ethernet1", on this device. */
  protected claimObject(object: string): void {
    claim(this, {
      within: this.device,
      // With a count, Terraform may create either construct or neither.
      key: () => (this.isMovedAway() || (this.count ?? 1) !== 1 ? undefined : object),
      conflict: (other) => `${object} of ${this.device.node.id} is already managed by ${other}. Keep one of the two.`,
    });
  }

  protected override synthesizeAttributes(): Attributes {
    return renderJson(this.attributes);
  }

  protected override synthesizeHclAttributes(): Attributes {
    return renderHcl(this.attributes);
  }

  /** After `moveTo`, only a `moved` block is left of the construct. */
  private isMovedAway(): boolean {
    return this.hasResourceMove() !== undefined && this.toTerraform().resource === undefined;
  }
}
