// The package's entry point under Node: the same exports, with generated code for what is used often.
import { accelerator } from "./convert/accelerator.js";
import { createAccelerator } from "./generate/accelerator.js";

export * from "./index.js";

Object.assign(accelerator, createAccelerator());
