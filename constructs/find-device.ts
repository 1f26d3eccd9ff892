import type { Construct } from "constructs";
import { Device } from "./device";
import { TerraformStack } from "./framework";

/** The device of a construct about to be made: the one given, or else the nearest among its scopes. */
export function findDevice(scope: Construct, id: string, given: unknown): Device {
  const refuse = (reason: string): Error => new Error(`[${scope.node.path}/${id}] ${reason}`);
  const device = given ?? scope.node.scopes.findLast(Device.isDevice);
  if (device === undefined) throw refuse("There is no device. Use a Device as the scope, or pass one as device.");
  if (!Device.isDevice(device)) throw refuse("device must be the Device object itself, not its name or address.");
  if (device.cdktfStack !== TerraformStack.of(scope)) {
    throw refuse(`The device ${device.node.path} belongs to another stack. Declare a Device in this stack too.`);
  }
  return device;
}

/**
 * The ids that make up a construct's address. The device comes first even if it is not the scope: under an unchanged
 * address, Terraform would take a change of device for a change of credentials and abandon the old device's settings.
 */
export function addressPath(device: Device, scope: Construct, id: string): string[] {
  const { scopes } = scope.node;
  const top = scopes.findLastIndex((step) => step === device || TerraformStack.isStack(step));
  return [device.node.id, ...scopes.slice(top + 1).map(({ node }) => node.id), id];
}
