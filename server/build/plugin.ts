import {
  createRollupPlugin,
  createRspackPlugin,
  createUnplugin,
  createWebpackPlugin,
  type UnpluginOptions,
} from "unplugin";
import { readText } from "../workspace/read-text.js";
import { BuildStep, type Transformed } from "./build-step.js";
import { compiledBy, type RollupContext } from "./compiled.js";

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

type Context = { addWatchFile(file: string): void };
type Transform = (context: Context, path: string, code: string) => Transformed | undefined;

const filter = { id: { include: /\.(?:[cm]?[jt]s|[jt]sx)(?:\?.*)?$/, exclude: [/[\\/]node_modules[\\/]/, /^\0/] } };

function transformHook(transform: Transform): NonNullable<UnpluginOptions["transform"]> & object {
  return {
    filter,
    handler(code, id) {
      const path = id.replace(/\?.*$/, "");
      return BuildStep.appliesTo(path) ? transform(this, path, code) : undefined;
    },
  };
}

function pluginOf(step: BuildStep, transform: Transform): UnpluginOptions {
  return {
    name: "callsight",
    // It has to see the types before they are stripped.
    enforce: "pre",
    buildStart: () => step.refresh(),
    watchChange: (path) => step.changed(path),
    transform: transformHook(transform),
  };
}

function plainPlugin(): UnpluginOptions {
  const step = new BuildStep();
  return pluginOf(step, (context, path, code) => step.transform(path, code, (file) => context.addWatchFile(file)));
}

/** `@rollup/plugin-typescript` compiles a file from the disk as it loads it, before any plugin can transform it. */
function rollupPlugin(): UnpluginOptions {
  const step = new BuildStep();
  const plugin = pluginOf(step, (context, path, code) => {
    const source = readText(path) ?? code;
    const compiled = compiledBy(context as Context & RollupContext, path, source, code);
    return step.transform(path, compiled ? source : code, (file) => context.addWatchFile(file), compiled);
  });
  // Rollup does not know `enforce`.
  Object.assign(plugin.transform as object, { order: "pre" });
  return plugin;
}

/** ts-loader checks the edited text, and drops the dependencies that earlier loaders have named. */
function webpackPlugins(): UnpluginOptions[] {
  const step = new BuildStep("checked");
  const dependencies = new Map<string, string[]>();
  const before = pluginOf(step, (context, path, code) => {
    const files: string[] = [];
    dependencies.set(path, files);
    return step.transform(path, code, (file) => {
      files.push(file);
      context.addWatchFile(file);
    });
  });
  const watchAgain = transformHook((context, path) => {
    for (const file of dependencies.get(path) ?? []) context.addWatchFile(file);
    return undefined;
  });
  return [before, { name: "callsight-dependencies", enforce: "post", transform: watchAgain }];
}

/**
 * The build step as a bundler plugin: `callsight.vite()`, `.esbuild()`, `.rollup()`, `.webpack()` and so on.
 * It writes out the types of each `reflect(fn)` and `typeOf<T>()`.
 */
const callsight: Plugins = {
  ...createUnplugin<undefined, false>(plainPlugin),
  rollup: createRollupPlugin<undefined, false>(rollupPlugin),
  webpack: createWebpackPlugin<undefined, true>(webpackPlugins),
  rspack: createRspackPlugin<undefined, true>(webpackPlugins),
};

export default callsight;
