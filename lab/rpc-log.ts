import type { DataType, Encoding, GetRequest, SetRequest, Update } from "../proto/gnmi";
import { formatPath } from "../provider/tree/path";
import { joinPath, showValue } from "./wire";

export interface Operation {
  readonly path: string;
  readonly value: unknown;
}

export interface Change {
  readonly delete: readonly string[];
  readonly replace: readonly Operation[];
  readonly update: readonly Operation[];
}

/** A Set RPC. Paths include the request's prefix, and values are as sent, module prefixes and all. */
export interface SetRecord extends Change {
  readonly committed: boolean;
  /** Why it was refused. */
  readonly error?: string;
}

export interface GetRecord {
  readonly paths: readonly string[];
  readonly type: DataType;
  readonly encoding: Encoding;
}

export function describeSet({ prefix, delete: deletes = [], replace = [], update = [] }: SetRequest): Change {
  const describe = ({ path, val }: Update): Operation => ({
    path: formatPath(joinPath(prefix, path)),
    value: showValue(val),
  });
  return {
    delete: deletes.map((path) => formatPath(joinPath(prefix, path))),
    replace: replace.map(describe),
    update: update.map(describe),
  };
}

export function describeGet({ prefix, path = [], type = "ALL", encoding = "JSON" }: GetRequest): GetRecord {
  return { paths: path.map((asked) => formatPath(joinPath(prefix, asked))), type, encoding };
}
