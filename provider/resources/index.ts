import type { Resource } from "../reconcile/mapping";
import { interfaceResource } from "./interface";

export const resources: readonly Resource[] = [interfaceResource];
