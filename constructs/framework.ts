// The only module that names the CDK framework, so that a fork of it can stand in by replacing this file.
export {
  Annotations,
  Fn,
  StringMap,
  TerraformDataSource,
  TerraformProvider,
  TerraformResource,
  TerraformStack,
  Token,
  Tokenization,
} from "cdktf";
export type { IResolvable, TerraformMetaArguments } from "cdktf";
// The hook that TerraformAsset uses to write files. The package's index leaves it out.
export { addCustomSynthesis } from "cdktf/lib/synthesize/synthesizer";
// How the framework applies overrides.
export { deepMerge } from "cdktf/lib/util";
