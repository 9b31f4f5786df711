import { createUnplugin, type UnpluginInstance } from "unplugin";
import { BuildStep } from "./build-step.js";

/**
 * The build step as a bundler plugin: `callsight.vite()`, `.esbuild()`, `.rollup()`, `.webpack()` and so on.
 * It writes out the types of each `reflect(fn)` and `typeOf<T>()`.
 */
const callsight: UnpluginInstance<undefined, false> = createUnplugin(() => {
  const step = new BuildStep();
  return {
    name: "callsight",
    // It has to see the types before they are stripped.
    enforce: "pre",
    buildStart: () => step.refresh(),
    watchChange: (path) => step.changed(path),
    transform: {
      filter: { id: { include: /\.(?:[cm]?[jt]s|[jt]sx)(?:\?.*)?$/, exclude: [/[\\/]node_modules[\\/]/, /^\0/] } },
      handler(code, id) {
        const path = id.replace(/\?.*$/, "");
        return BuildStep.appliesTo(path) ? step.transform(path, code, (file) => this.addWatchFile(file)) : undefined;
      },
    },
  };
});

export default callsight;
