import type { RawCompilerOptions } from "typescript/proto";
import { type CompilerOptions, JsxEmit, ModuleKind, ModuleResolutionKind, ScriptTarget } from "typescript/sync";
import { foldersAtOrAbove, resolvePath } from "./paths.js";

/** What a parsed config holds beside the options that TypeScript 7 documents. */
export type ConfiguredOptions = CompilerOptions & { baseUrl?: string; pathsBasePath?: string };

type Paths = Record<string, string[]>;

/**
 * The options to read a project with. Only those that decide what a name or a type means are taken over, and what
 * a config for TypeScript 4 or 5 relies on (`baseUrl`, every `@types` package, extensionless imports) is restored.
 */
export function analysisOptions(configured: ConfiguredOptions, folder: string, packages: Paths): RawCompilerOptions {
  return {
    allowJs: true,
    allowImportingTsExtensions: true,
    noEmit: true,
    skipLibCheck: true,
    resolveJsonModule: true,
    target: ScriptTarget.ESNext,
    module: ModuleKind.Preserve,
    moduleResolution: ModuleResolutionKind.Bundler,
    jsx: JsxEmit.Preserve,
    // Without null checks the checker would erase `| null` from signatures. Analysis is lenient by itself instead.
    strict: true,
    useUnknownInCatchVariables: false,
    lib: configured.lib && [...configured.lib, "lib.esnext.d.ts"],
    types: configured.types ?? ["*"],
    typeRoots: configured.typeRoots ?? [...foldersAtOrAbove(folder)].map((at) => `${at}/node_modules/@types`),
    rootDirs: configured.rootDirs,
    moduleSuffixes: configured.moduleSuffixes,
    customConditions: conditionsOf(configured),
    experimentalDecorators: configured.experimentalDecorators,
    paths: { ...packages, ...absolutePaths(configured, folder, packages) },
  };
}

/** The conditions of `exports` and `imports` that hold in a project, beside those that hold in every one. */
export function conditionsOf({ module, moduleResolution, customConditions = [] }: ConfiguredOptions): string[] {
  const isNode = moduleResolution
    ? moduleResolution === ModuleResolutionKind.Node16 || moduleResolution === ModuleResolutionKind.NodeNext
    : module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
  return isNode ? [...customConditions, "node"] : [...customConditions];
}

function absolutePaths(configured: ConfiguredOptions, folder: string, packages: Paths): Paths {
  const base = configured.baseUrl ?? configured.pathsBasePath ?? folder;
  const paths: Paths = {};
  for (const [pattern, targets] of Object.entries(configured.paths ?? {})) {
    if (!Array.isArray(targets)) continue;
    const absolute = targets.map((target) => resolvePath(base, target));
    paths[pattern] = [...absolute, ...(Object.hasOwn(packages, pattern) ? (packages[pattern] ?? []) : [])];
  }
  if (configured.baseUrl) paths["*"] = [...(paths["*"] ?? []), `${configured.baseUrl}/*`];
  return paths;
}

export interface EmitOptions {
  readonly experimentalDecorators: boolean | undefined;
  readonly useDefineForClassFields: boolean | undefined;
  readonly verbatimModuleSyntax: boolean | undefined;
  readonly jsx: "react" | "react-jsx";
  readonly jsxFactory: string | undefined;
  readonly jsxFragmentFactory: string | undefined;
  readonly jsxImportSource: string | undefined;
}

export function emitOptions(configured: ConfiguredOptions): EmitOptions {
  const { experimentalDecorators, target, jsx, jsxFactory, jsxFragmentFactory, jsxImportSource } = configured;
  const useDefineForClassFields =
    configured.useDefineForClassFields ?? (target === undefined ? undefined : target >= ScriptTarget.ES2022);
  return {
    experimentalDecorators,
    useDefineForClassFields,
    verbatimModuleSyntax: configured.verbatimModuleSyntax,
    jsx: jsx === JsxEmit.React ? "react" : "react-jsx",
    jsxFactory,
    jsxFragmentFactory,
    jsxImportSource,
  };
}

/** `strict` is the default from TypeScript 6 on. */
export function checksNull(configured: ConfiguredOptions, typeScriptVersion = 0): boolean {
  return configured.strictNullChecks ?? configured.strict ?? typeScriptVersion >= 6;
}
