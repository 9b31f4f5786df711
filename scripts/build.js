import { buildLibrary } from "./toolchain/library.js";

buildLibrary();
