import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { join } from "node:path";
import { BuildStep } from "./build-step.js";

interface Settings {
  /** The transformer that compiles the file afterwards, such as `"ts-jest"`. The default is `"babel-jest"`. */
  readonly transformer?: string;
  /** That transformer's own options. */
  readonly options?: object;
}

/** The part of what Jest tells a transformer that is read here. */
interface Request {
  readonly config: { readonly rootDir: string };
  readonly configString: string;
  readonly instrument: boolean;
  readonly transformerConfig?: unknown;
}

interface Transformer {
  getCacheKey(source: string, path: string, request: Request): string;
  process(source: string, path: string, request: Request): { code: string };
}

type Wrapped = Pick<Transformer, "process"> & Partial<Transformer>;

/** Jest makes a transformer for each test file, and all of a process share one compiler. */
const step = new BuildStep("checked");

function edited(source: string, path: string): string {
  return (BuildStep.appliesTo(path) && step.transform(path, source)?.code) || source;
}

function load(name: string, options: object, rootDir: string): Wrapped {
  const require = createRequire(join(rootDir, "package.json"));
  let path: string;
  try {
    path = require.resolve(name.replace("<rootDir>", () => rootDir));
  } catch (cause) {
    throw new Error(`callsight/jest cannot find the transformer "${name}" from ${rootDir}. Install it.`, { cause });
  }
  const loaded = require(path);
  const exported = loaded.default ?? loaded;
  const transformer = exported.createTransformer?.(options) ?? exported;
  if (typeof transformer.process === "function") return transformer;
  throw new Error(`callsight/jest cannot wrap "${name}", which is not a synchronous Jest transformer.`);
}

function createTransformer({ transformer = "babel-jest", options = {}, ...others }: Settings = {}): Transformer {
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw new Error(`callsight/jest has no setting "${unknown}". Put the options of ${transformer} under "options".`);
  // A watching Jest keeps this module from one run to the next.
  step.refresh();
  let wrapped: Wrapped | undefined;
  const wrappedFor = ({ config }: Request): Wrapped => (wrapped ??= load(transformer, options, config.rootDir));
  return {
    // The edited text holds the types, so the key changes exactly when one of them does, in whatever file.
    getCacheKey(source, path, request) {
      const code = edited(source, path);
      const own = wrappedFor(request).getCacheKey?.(code, path, { ...request, transformerConfig: options });
      const parts = [own, code, path, request.configString, request.instrument];
      return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
    },
    // Jest adds the counters for coverage afterwards, so the wrapped transformer must not.
    process: (source, path, request) =>
      wrappedFor(request).process(edited(source, path), path, {
        ...request,
        instrument: false,
        transformerConfig: options,
      }),
  };
}

/** The build step as a Jest transformer, which hands each file on to ts-jest, babel-jest or another. */
const callsight: { createTransformer(settings?: Settings): Transformer } = { createTransformer };

export default callsight;
