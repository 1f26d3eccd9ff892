/** Input that the tree library cannot read. The message is complete, and fit to show to a user. */
export class TreeError extends Error {
  override readonly name = "TreeError";
}
