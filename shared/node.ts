// The package's entry point under Node: the same exports, with generated code for what is used often.
import { installAccelerators } from "./generate/accelerator.js";

export * from "./index.js";

installAccelerators();
