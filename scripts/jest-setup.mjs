import { prepareWorkspace } from "./prepare-workspace.mjs";

/** Tests and the cdktf CLI that they start both find Terraform through the environment. */
export default async function setUp() {
  process.env.TERRAFORM_BINARY_NAME = await prepareWorkspace();
  process.env.CHECKPOINT_DISABLE = "1";
}
