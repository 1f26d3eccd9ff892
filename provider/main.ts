import { GnmiProvider } from "./gnmi-provider";
import { servePlugin } from "./plugin/serve-plugin";

servePlugin(({ log }) => new GnmiProvider(process.env, log));
