import type { Block } from "../attributes/attribute";
import { objectName, resourceAttributes } from "./common-attributes";
import { checkInterface, interfaceSettings } from "./interface-attributes";

export const interfaceResource: Block = {
  name: "gnmi_interface",
  description: "The settings of one interface.",
  version: 1,
  attributes: {
    name: {
      type: "string",
      use: "required",
      replaces: true,
      description: "The interface's name, exactly as the device spells it.",
      title: "interface name",
      rule: objectName,
    },
    ...interfaceSettings,
    ...resourceAttributes,
  },
  subject: ({ name }) => (typeof name === "string" ? name : undefined),
  check: checkInterface,
};
