import type { SetRequest, SetResponse, Update, UpdateResult } from "../proto/gnmi";
import type { Datastore } from "./datastore";
import type { Write } from "./edit-data";
import { Refusal } from "./refusal";
import { readPath, readValue, timestamp } from "./wire";

/** gNMI 3.4: one transaction, and one result for each operation in the order that they were applied. */
export function serveSet(store: Datastore, request: SetRequest): SetResponse {
  const { prefix, delete: deletes = [], replace = [], update = [] } = request;
  const { origins } = store.personality;
  // Ignoring it would commit for good what the client expects to be rolled back.
  if (request.extension?.some((extension) => extension.commit)) {
    throw new Refusal("UNIMPLEMENTED", "the commit-confirmed extension is unsupported");
  }
  const readWrite = (operation: Update): Write => {
    const path = readPath(prefix, operation.path, origins);
    return { path, ...readValue(operation.val, path) };
  };
  store.commit({
    delete: deletes.map((path) => readPath(prefix, path, origins)),
    replace: replace.map(readWrite),
    update: update.map(readWrite),
  });
  const response = [
    ...deletes.map((path): UpdateResult => ({ path, op: "DELETE" })),
    ...replace.map(({ path }): UpdateResult => ({ path, op: "REPLACE" })),
    ...update.map(({ path }): UpdateResult => ({ path, op: "UPDATE" })),
  ];
  return { prefix, response, timestamp: timestamp() };
}
