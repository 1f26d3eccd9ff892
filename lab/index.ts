export type { Commit, Edit, LabDevice } from "./lab-device";
export { LabError, type DeviceOptions, type LabOptions, type TlsOptions } from "./options";
export { Refusal, type RefusalCode } from "./refusal";
export type { Json } from "./render-data";
export type { Change, GetRecord, Operation, SetRecord } from "./rpc-log";
export { startDevice, startLab, type Lab } from "./start-lab";
