import type { SetRequest, SetResponse, Update, UpdateResult } from "../proto/gnmi";
import type { Transaction } from "./datastore";
import type { Write } from "./edit-data";
import type { Personality } from "./personality";
import { Refusal } from "./refusal";
import { readPath, readValue, timestamp } from "./wire";

/** gNMI 3.4: a Set is one transaction. */
export function readTransaction(personality: Personality, request: SetRequest): Transaction {
  const { prefix, delete: deletes = [], replace = [], update = [] } = request;
  const { origins } = personality;
  if (request.union_replace?.length) throw new Refusal("UNIMPLEMENTED", "union_replace is unsupported");
  const readWrite = (operation: Update): Write => {
    const path = readPath(prefix, operation.path, origins);
    return { path, ...readValue(operation.val, path) };
  };
  return {
    delete: deletes.map((path) => readPath(prefix, path, origins)),
    replace: replace.map(readWrite),
    update: update.map(readWrite),
  };
}

/** One result for each operation, in the order that they were applied. */
export function acknowledge({ prefix, delete: deletes = [], replace = [], update = [] }: SetRequest): SetResponse {
  const response = [
    ...deletes.map((path): UpdateResult => ({ path, op: "DELETE" })),
    ...replace.map(({ path }): UpdateResult => ({ path, op: "REPLACE" })),
    ...update.map(({ path }): UpdateResult => ({ path, op: "UPDATE" })),
  ];
  return { prefix, response, timestamp: timestamp() };
}
