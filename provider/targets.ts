import { providerArguments } from "./arguments";
import { checkBlock, invalid } from "./attributes/check-block";
import type { Diagnostic } from "./attributes/diagnostic";
import { printable, printableLines } from "./attributes/printable";
import { isKnown, type Values } from "./attributes/value";
import { formatAddress } from "./gnmi/address";
import { Device } from "./gnmi/device";
import { Register } from "./reconcile/register";
import type { Target } from "./reconcile/target";
import { resolveSettings, SettingsError, withEnvironment, type Environment } from "./resolve-settings";

/** There is neither a target nor a diagnostic while the device's arguments are unknown. */
export interface Lookup {
  readonly target?: Target;
  readonly diagnostics: Diagnostic[];
}

/** The device of one provider configuration. */
export class Targets {
  #own?: Lookup;

  constructor(
    private readonly config: Values,
    private readonly env: Environment,
  ) {}

  find(): Lookup {
    return (this.#own ??= this.#open(this.config));
  }

  get devices(): Device[] {
    return this.#own?.target ? [this.#own.target.device] : [];
  }

  #open(given: Values): Lookup {
    if (!isKnown(given)) return { diagnostics: [] };
    const values = withEnvironment(given, this.env);
    const name = [values.label, values.address].find((value) => typeof value === "string");
    const named = (diagnostics: Diagnostic[]): Lookup => ({
      diagnostics: diagnostics.map((one) => ({
        ...one,
        detail: printableLines(name ? `${name}: ${one.detail}` : one.detail),
      })),
    });
    const problems = checkBlock(providerArguments, values);
    if (problems.length > 0) return named(problems);
    try {
      const settings = resolveSettings(values, this.env);
      // go-plugin passes standard error on to Terraform's log, at the level that starts the line.
      const log = (line: string): boolean =>
        process.stderr.write(`[DEBUG] gnmi ${formatAddress(settings)} ${printable(line, 20_000)}\n`);
      const device = new Device({ ...settings, log: this.env.TF_LOG || this.env.TF_LOG_PROVIDER ? log : undefined });
      const target = {
        device,
        register: new Register(),
        preview: values.preview === true,
        mayBeDown: values.on_unreachable === "warn",
      };
      return { target, diagnostics: [] };
    } catch (error) {
      if (!(error instanceof SettingsError)) throw error;
      return named([invalid(error.argument, `Invalid ${error.argument}`, error.message)]);
    }
  }
}
