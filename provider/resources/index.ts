import type { Resource } from "../reconcile/mapping";
import { configResource } from "./config";
import { capabilitiesDataSource, getDataSource, type DataSource } from "./data-sources";
import { interfaceResource } from "./interface";
import { interfacesResource } from "./interfaces";
import { subinterfaceResource } from "./subinterface";
import { vlanResource } from "./vlan";

export const resources: readonly Resource[] = [
  interfaceResource,
  interfacesResource,
  subinterfaceResource,
  vlanResource,
  configResource,
];
export const dataSources: readonly DataSource[] = [getDataSource, capabilitiesDataSource];
