import { nearest } from "../tree/nearest";
import { LIMITS } from "./limits";
import type { Position, YangSource } from "./statement";
import { YangError, type Problem } from "./yang-error";

export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}...` : text);
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  // Each comparison is a table of edit distances, so those that cannot be close are not made.
  const alike = [...candidates].filter((other) => Math.abs(other.length - name.length) <= 4).slice(0, 500);
  const guess = name.length > 64 ? undefined : nearest(name, alike);
  return guess === undefined || guess === name ? "" : ` Did you mean ${quote(guess)}?`;
}

const lineStarts = new WeakMap<YangSource, number[]>();

export function locate({ source, offset }: Position, message: string): Problem {
  let starts = lineStarts.get(source);
  if (!starts) {
    lineStarts.set(source, (starts = [0]));
    for (let at = source.text.indexOf("\n"); at >= 0; at = source.text.indexOf("\n", at + 1)) starts.push(at + 1);
  }
  const line = starts.findLastIndex((start) => start <= offset);
  return { file: source.file, line: line + 1, column: offset - (starts[line] ?? 0) + 1, message };
}

/** Collects problems, each once, however often the grouping that holds it is used. */
export class Report {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  /** While set, errors are warnings: what is being checked has no part in the schema. */
  lenient = false;
  private readonly seen = new Set<string>();

  error(at: Position, message: string): undefined {
    if (this.lenient) return this.warn(at, message);
    if (this.isNew(at, message)) this.errors.push(locate(at, message));
    if (this.errors.length < LIMITS.problems) return undefined;
    throw new YangError([...this.errors, { message: `Stopped after ${LIMITS.problems} errors.` }]);
  }

  warn(at: Position, message: string): undefined {
    if (this.warnings.length < LIMITS.problems && this.isNew(at, message)) this.warnings.push(locate(at, message));
    return undefined;
  }

  /** For a problem past which there is no going on. */
  fatal(at: Position, message: string): never {
    throw new YangError([...this.errors, locate(at, message)]);
  }

  throwErrors(): void {
    if (this.errors.length > 0) throw new YangError(this.errors);
  }

  private isNew({ source, offset }: Position, message: string): boolean {
    const { size } = this.seen;
    return this.seen.add(`${source.file}:${offset}:${message}`).size > size;
  }
}
