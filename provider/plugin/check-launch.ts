import { PROTOCOL_VERSION } from "./serve-provider";

/** Public, and the same for every provider: it only tells Terraform from a person. */
export const MAGIC_COOKIE = "d602bf8f470bc67ca7faa0386276bbdd4330efaf76d1a219cb4d6991ca9872b2";

/** Throws unless this is the environment of a plugin started by a Terraform that speaks its protocol. */
export function checkLaunch(env: NodeJS.ProcessEnv): void {
  if (env.TF_PLUGIN_MAGIC_COOKIE !== MAGIC_COOKIE) {
    throw new Error(
      "This program is a Terraform provider, which Terraform starts by itself. Run `cdktf deploy` or `terraform apply` instead.",
    );
  }
  const offered = env.PLUGIN_PROTOCOL_VERSIONS;
  if (offered && !offered.split(",").map(Number).includes(PROTOCOL_VERSION)) {
    throw new Error(
      `This provider speaks plugin protocol ${PROTOCOL_VERSION}, but Terraform offers only ${offered}. Upgrade Terraform.`,
    );
  }
}
