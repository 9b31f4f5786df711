import { join } from "node:path";

/** The files that the `.vsix` carries beside the extension's own code. */
export interface BundledFiles {
  readonly server: string;
  readonly compiler: string;
  readonly esbuild: string;
  /** The folder with a page for each diagnostic code. */
  readonly explanations: string;
}

export function bundledFiles(extensionPath: string): BundledFiles {
  const suffix: string = process.platform === "win32" ? ".exe" : "";
  return {
    server: join(extensionPath, "server.mjs"),
    compiler: join(extensionPath, "compiler", `tsc${suffix}`),
    esbuild: join(extensionPath, "esbuild", `esbuild${suffix}`),
    explanations: join(extensionPath, "explanations"),
  };
}
