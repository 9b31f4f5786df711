import { createUnplugin } from "unplugin";
import { BuildStep } from "./build-step.js";

interface Named {
  name: string;
}

interface WithSetup extends Named {
  setup(build: unknown): void | Promise<void>;
}

interface WithApply {
  apply(compiler: unknown): void;
}

/** Each is what its bundler takes for a plugin. unplugin's own type compiles only with every bundler installed. */
interface Plugins {
  vite(): Named;
  rollup(): Named;
  rolldown(): Named;
  farm(): Named;
  unloader(): Named;
  esbuild(): WithSetup;
  bun(): WithSetup;
  rsbuild(): WithSetup;
  webpack(): WithApply;
  rspack(): WithApply;
}

/**
 * The build step as a bundler plugin: `callsight.vite()`, `.esbuild()`, `.rollup()`, `.webpack()` and so on.
 * It writes out the types of each `reflect(fn)` and `typeOf<T>()`.
 */
const callsight: Plugins = createUnplugin<undefined, false>(() => {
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
