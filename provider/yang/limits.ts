/** Past any of these, input is refused. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  files: 20_000,
  /** Of statements, schema nodes, and chains of imports, groupings, typedefs, features and leafrefs. */
  depth: 200,
  /** Schema nodes and `uses` statements, with every grouping expanded. */
  nodes: 2_000_000,
  /** With nested unions expanded. */
  unionMembers: 1_000,
  /** Errors, and separately warnings, that are reported. */
  problems: 500,
} as const;
