import Module from "node:module";
import { hookRequire } from "./require-hooks.js";
import { hasSynchronousHooks, hookSynchronously } from "./synchronous-hooks.js";

process.setSourceMapsEnabled(true);
if (hasSynchronousHooks()) hookSynchronously();
else {
  Module.register("./hooks.js", import.meta.url);
  hookRequire();
}
