import type { Path } from "../provider/tree/path";
import { checkInterfaces, checkNames, interfacesOf } from "./check-interfaces";
import { checkStructure } from "./check-structure";
import { branchAt, dataAt, withMember, type Branch } from "./data";
import { deleteData, writeData, type Write } from "./edit-data";
import { factoryConfig, MANAGEMENT_ADDRESS } from "./factory-config";
import type { Personality } from "./personality";
import { resolvePath } from "./resolve-path";
import { selectData, type Match } from "./select-data";

export interface Transaction {
  readonly delete: readonly Path[];
  readonly replace: readonly Write[];
  readonly update: readonly Write[];
}

/** One device's running configuration. */
export class Datastore {
  private root: Branch;
  private readonly ports: Branch;

  constructor(
    readonly personality: Personality,
    portCount: number,
  ) {
    const factory = factoryConfig(personality, portCount);
    this.root = factory.root;
    this.ports = factory.ports;
  }

  select(path: Path): Match[] {
    const { schema } = this.personality;
    return resolvePath(schema, path, "UNIMPLEMENTED").flatMap((route) => selectData(schema, this.root, route));
  }

  /** Applies all of a transaction or none of it. Only the end result has to be a valid configuration. */
  commit(transaction: Transaction, mode: "gnmi" | "direct" | "unchecked"): void {
    const { schema } = this.personality;
    let root = this.root;
    for (const path of transaction.delete) root = this.keepPorts(deleteData(schema, root, path));
    for (const write of transaction.replace) root = this.keepPorts(writeData(schema, root, write, "replace"));
    for (const write of transaction.update) root = writeData(schema, root, write, "update");
    if (mode !== "unchecked") {
      checkNames(root, this.root, this.ports, this.personality);
      checkStructure(schema, root, this.root);
      checkInterfaces(root, this.root, this.ports, this.personality);
    }
    this.root = root;
  }

  /** Returns a function that brings back the configuration as it is now. */
  checkpoint(): () => void {
    const { root } = this;
    return () => void (this.root = root);
  }

  /** Whether the management port is up and has the address that it started with. */
  get reachable(): boolean {
    const port = interfacesOf(this.root).get(this.personality.managementPort);
    const unit = dataAt(port, "subinterfaces", "subinterface", "0");
    if ([port, unit, dataAt(unit, "ipv4")].some((data) => dataAt(data, "config", "enabled") === false)) return false;
    return dataAt(unit, "ipv4", "addresses", "address", MANAGEMENT_ADDRESS) !== undefined;
  }

  /** Hardware cannot be deleted, so a port that an operation removed comes back unconfigured. */
  private keepPorts(root: Branch): Branch {
    const interfaces = interfacesOf(root);
    for (const name of this.ports.keys()) {
      if (interfaces.has(name)) continue;
      const restored = new Map([...this.ports, ...interfaces]);
      return withMember(root, "interfaces", withMember(branchAt(root, "interfaces"), "interface", restored));
    }
    return root;
  }
}
