import type { Block } from "../attributes/attribute";
import type { Diagnostic } from "../attributes/diagnostic";
import type { Values } from "../attributes/value";

/** A resource as Terraform stores it. `state` is null for one that does not exist. */
export interface Stored {
  readonly state: Values | null;
  /** Opaque to Terraform, and empty when there is none. */
  readonly private: Uint8Array;
}

export interface Outcome extends Stored {
  readonly diagnostics: readonly Diagnostic[];
}

export interface ChangeRequest {
  /** Null on create. */
  readonly prior: Values | null;
  /** Null on destroy. The only place where write-only attributes have their values. */
  readonly config: Values | null;
  readonly private: Uint8Array;
}

export interface Plan {
  /** Null on destroy. */
  readonly planned: Values | null;
  /** The attributes whose change replaces the resource. */
  readonly replace: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * What the plugin serves, in plain values. Every `Values` that it is given has all of its block's attributes; in one
 * that it returns, a missing attribute is null.
 */
export interface Provider {
  readonly arguments: Block;
  readonly resources: readonly Block[];
  readonly dataSources: readonly Block[];
  validate(block: Block, config: Values): Diagnostic[];
  configure(config: Values): Diagnostic[];
  read(type: string, stored: Stored & { readonly state: Values }): Promise<Outcome>;
  /**
   * Planning never changes private state: the plugin hands the prior one on. Terraform gives the destroy half of a
   * replacement the private state that was planned for the create half.
   */
  plan(type: string, request: ChangeRequest): Promise<Plan>;
  apply(type: string, request: ChangeRequest & { readonly planned: Values | null }): Promise<Outcome>;
  import(type: string, id: string): Promise<Outcome>;
  readDataSource(type: string, config: Values): Promise<Omit<Outcome, "private">>;
  /** Cancels work in progress. Calls under way still answer. */
  stop(): void;
  /** Releases connections when Terraform is done with this instance. */
  close(): void;
}

/** Makes the provider for one start. A line given to `log` goes to Terraform's log. */
export type ProviderFactory = (host: { readonly log: (line: string) => void }) => Provider;
