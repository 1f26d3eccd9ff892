export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** Terraform folds warnings that share a summary, so a warning names its device and object here. */
  readonly summary: string;
  readonly detail: string;
  /** An attribute name, then alternately a map key and an attribute name: `["interfaces", "Ethernet1", "mtu"]`. */
  readonly attribute?: readonly string[];
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}
