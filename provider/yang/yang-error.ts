/** Lines and columns count from 1. A problem with a whole file has neither, and one with an option has no file. */
export interface Problem {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
}

/** `file:line:column: text`, with control characters spelt out so that it is safe on a terminal. */
export function formatProblem({ file, line, column, message }: Problem): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return (place ? `${place}: ${message}` : message).replace(
    /[\p{Cc}\p{Cf}]/gu,
    (character) => `\\u${(character.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`,
  );
}

/** YANG that cannot be compiled. The message has a line for each problem, and is fit to show to a user. */
export class YangError extends Error {
  override readonly name = "YangError";
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems.map(formatProblem).join("\n"));
    this.problems = problems;
  }
}
