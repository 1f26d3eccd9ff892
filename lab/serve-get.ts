import type { GetRequest, GetResponse, Notification, Update } from "../proto/gnmi";
import type { Datastore } from "./datastore";
import { Refusal, refuse } from "./refusal";
import { renderData } from "./render-data";
import { readPath, timestamp, writePath } from "./wire";

/** gNMI 3.3: one notification for each path, with one update for each node that it matches. */
export function serveGet(store: Datastore, request: GetRequest): GetResponse {
  const { prefix, type = "ALL", encoding = "JSON" } = request;
  const { encodings, origins } = store.personality;
  if (!encodings.includes(encoding)) throw new Refusal("UNIMPLEMENTED", `encoding ${encoding} is unsupported`);
  // An enum number that has no name arrives as the number.
  if (typeof type !== "string") throw new Refusal("INVALID_ARGUMENT", `there is no data type ${type}`);
  const qualified = encoding === "JSON_IETF";
  const origin = prefix?.origin || undefined;
  const target = prefix?.target || undefined;

  const notification = (request.path ?? []).map((asked): Notification => {
    const path = readPath(prefix, asked, origins);
    const update = store.select(path).flatMap(({ node, data, path: found }): Update[] => {
      // 3.3.4: a leaf that is asked for by name has a value while its default is in use.
      const fallback = "default" in node && path.at(-1)?.name === node.name ? node.default : undefined;
      const json = renderData(node, data ?? fallback, { type, qualified });
      if (json === undefined) return [];
      const bytes = Buffer.from(JSON.stringify(json));
      const val = qualified ? { json_ietf_val: bytes } : { json_val: bytes };
      return [{ path: writePath(found, asked.origin || undefined), val }];
    });
    if (update.length === 0) throw refuse("NOT_FOUND", path, "no data");
    return { timestamp: timestamp(), ...((origin ?? target) && { prefix: { origin, target } }), update };
  });
  return { notification };
}
