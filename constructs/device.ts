import type { Construct } from "constructs";
import { PROVIDER_NAME, PROVIDER_SOURCE, PROVIDER_VERSION } from "../install/provider-package";
import { deviceBlock } from "../provider/arguments";
import { claim } from "./claims";
import { withAbsolutePaths, type DeviceProps } from "./device-props";
import { Annotations, TerraformProvider } from "./framework";
import { installOnSynthesis } from "./install-provider";
import { logicalId } from "./logical-id";
import { checkProps, toAttributes } from "./props";
import { renderHcl, renderJson, type Attributes } from "./render-attributes";
import { isToken } from "./tokens";

// Unlike `instanceof`, this holds across two copies of the package.
const DEVICE = Symbol.for("cdktf-gnmi/Device");

/** A network device: one alias of the provider, and the scope of the resources that configure it. */
export class Device extends TerraformProvider {
  static isDevice(value: unknown): value is Device {
    return typeof value === "object" && value !== null && DEVICE in value;
  }

  /** What messages and generated descriptions call the device. */
  readonly label: string;
  private readonly aliasName: string;
  private readonly attributes: Attributes;

  constructor(scope: Construct, id: string, props: DeviceProps = {}) {
    super(scope, id, {
      terraformResourceType: PROVIDER_NAME,
      terraformProviderSource: PROVIDER_SOURCE,
      terraformGeneratorMetadata: { providerName: PROVIDER_NAME, providerVersion: PROVIDER_VERSION },
    });
    Object.defineProperty(this, DEVICE, { value: true });
    this.label = props.label ?? id;
    this.aliasName = /^[A-Za-z_][\w-]*$/.test(id) ? id : logicalId([id]);
    const given = { ...withAbsolutePaths(props), label: this.label };
    this.attributes = toAttributes(deviceBlock, given);

    this.node.addValidation({ validate: () => checkProps(deviceBlock, given) });
    claim(this, {
      within: this.cdktfStack,
      key: () => `alias ${this.aliasName}`,
      conflict: (other) =>
        `${other} has the same id. A Device's id names its provider alias: make it unique in the stack.`,
    });
    for (const warning of secretWarnings(props)) Annotations.of(this).addWarning(warning);
    installOnSynthesis(this);
  }

  /** The id, or a name made from it where Terraform would not accept it. */
  override get alias(): string {
    return this.aliasName;
  }

  protected override synthesizeAttributes(): Attributes {
    return renderJson(this.attributes);
  }

  protected override synthesizeHclAttributes(): Attributes {
    return renderHcl(this.attributes);
  }
}

function secretWarnings({ password, clientKey }: DeviceProps): string[] {
  const warnings: string[] = [];
  if (password && !isToken(password)) {
    warnings.push(
      "password will be written to the synthesized file as plain text. Use passwordEnv, or a sensitive TerraformVariable.",
    );
  }
  if (typeof clientKey === "string" && clientKey.includes("-----BEGIN")) {
    warnings.push(
      "clientKey will be written to the synthesized file as plain text. Give the path of the key's file instead.",
    );
  }
  return warnings;
}
