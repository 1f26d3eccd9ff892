import { servePlugin } from "../../../provider/plugin/serve-plugin";
import { toyProvider } from "./toy-provider";

servePlugin(toyProvider);
