import { providerArguments } from "./arguments";
import type { Block } from "./attributes/attribute";
import { checkBlock } from "./attributes/check-block";
import { hasErrors, type Diagnostic } from "./attributes/diagnostic";
import { printable } from "./attributes/printable";
import type { Values } from "./attributes/value";
import type { ChangeRequest, Outcome, Plan, Provider, Stored } from "./plugin/provider";
import { apply } from "./reconcile/apply";
import type { Resource } from "./reconcile/mapping";
import { readMemory, writeMemory } from "./reconcile/memory";
import { plan } from "./reconcile/plan";
import { adopt, refresh, type Result } from "./reconcile/refresh";
import type { Environment } from "./resolve-settings";
import { resources } from "./resources";
import { Targets } from "./targets";

const NO_PRIVATE = new Uint8Array();

/** One configuration of the provider: hands each of Terraform's calls to the engine, with its resource and device. */
export class GnmiProvider implements Provider {
  readonly arguments = providerArguments;
  readonly resources = resources;
  readonly dataSources = [];
  #targets: Targets;

  constructor(private readonly env: Environment) {
    this.#targets = new Targets({}, env);
  }

  validate(block: Block, config: Values): Diagnostic[] {
    return checkBlock(block, config);
  }

  configure(config: Values): Diagnostic[] {
    this.#targets = new Targets(config, this.env);
    return this.#targets.find().diagnostics;
  }

  async read(type: string, stored: Stored & { state: Values }): Promise<Outcome> {
    const { target, diagnostics } = this.#targets.find();
    if (hasErrors(diagnostics)) return { ...stored, diagnostics };
    return outcome(await refresh(resourceOf(type), target, stored.state, readMemory(stored.private)));
  }

  async plan(type: string, request: ChangeRequest): Promise<Plan> {
    const { prior, config } = request;
    const { target, diagnostics } = this.#targets.find();
    if (hasErrors(diagnostics)) return { planned: config, replace: [], diagnostics };
    return plan(resourceOf(type), target, { prior, next: config, memory: readMemory(request.private) });
  }

  async apply(type: string, request: ChangeRequest & { planned: Values | null }): Promise<Outcome> {
    const { prior, planned } = request;
    const { target, diagnostics } = this.#targets.find();
    if (!target) return { state: prior, private: request.private, diagnostics: orUnknown(diagnostics) };
    return outcome(
      await apply(resourceOf(type), target, { prior, next: planned, memory: readMemory(request.private) }),
    );
  }

  async import(type: string, id: string): Promise<Outcome> {
    const resource = resourceOf(type);
    const refuse = (diagnostics: Diagnostic[]): Outcome => ({ state: null, private: NO_PRIVATE, diagnostics });
    const identity = resource.fromId(id);
    const complaints =
      typeof identity === "string" ? [identity] : checkBlock(resource, identity).map(({ detail }) => detail);
    if (typeof identity === "string" || complaints.length > 0) {
      const detail = printable(`${JSON.stringify(id)} is not an id of ${type}. ${complaints.join(" ")}`);
      return refuse([{ severity: "error", summary: "Invalid import id", detail }]);
    }
    const { target, diagnostics } = this.#targets.find();
    return target ? outcome(await adopt(resource, target, identity)) : refuse(orUnknown(diagnostics));
  }

  readDataSource(type: string): never {
    throw new Error(`The provider has no data source ${type}.`);
  }

  stop(): void {
    for (const device of this.#targets.devices) device.stop();
  }

  close(): void {
    for (const device of this.#targets.devices) device.close();
  }
}

function resourceOf(type: string): Resource {
  const resource = resources.find(({ name }) => name === type);
  if (!resource) throw new Error(`The provider has no resource type ${type}.`);
  return resource;
}

function outcome({ state, memory, diagnostics }: Result): Outcome {
  return { state, private: state ? writeMemory(memory) : NO_PRIVATE, diagnostics };
}

function orUnknown(diagnostics: Diagnostic[]): Diagnostic[] {
  const detail =
    "This needs the device now, but some of its arguments are not known yet. Apply what they come from first, or add depends_on.";
  return diagnostics.length > 0 ? diagnostics : [{ severity: "error", summary: "Device not yet known", detail }];
}
