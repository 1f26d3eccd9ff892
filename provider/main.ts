import { GnmiProvider } from "./gnmi-provider";
import { servePlugin } from "./plugin/serve-plugin";

servePlugin(() => new GnmiProvider(process.env));
