export { Device } from "./device";
export type { DeviceProps } from "./device-props";
export { DeviceResource, type DeviceResourceProps } from "./device-resource";
export { Interface, type InterfaceProps, type InterfaceSettings } from "./interface";
export { Link, type LinkEnd, type LinkProps } from "./link";
