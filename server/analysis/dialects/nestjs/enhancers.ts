// Nest calls pipes, guards and interceptors "enhancers". They run between a message and its handler, and are bound to a
// method, to its class or to a whole application.
//
// What must hold: all that may run is found, and an enhancer `isSure` only where it cannot fail to run.

import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { isExport, topScope } from "../../flow/values/value.js";
import { classesOf, type Decoration, decorationsOf } from "../../sites/decorations.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import type { Files } from "../../store/files.js";
import { Query } from "../../store/query.js";
import { isUnconditional } from "../../syntax/control-flow.js";
import { contains, enclosingFunction, fileOf, namesIn, writtenUnder } from "../../syntax/nodes.js";
import { nestPackage } from "./dialect.js";
import { effectOfPipe, type PipeEffect } from "./pipe-effects.js";

export type Enhancer =
  | ({ readonly kind: "pipe"; readonly isSure: boolean } & PipeEffect)
  /** A guard or an interceptor of the handler's own, which often adds a key such as `user` to the payload. */
  | { readonly kind: "guard" }
  /** Any other code that gets to see the payload. */
  | { readonly kind: "unread" };

/** The decorators of Nest's own that leave a payload alone, beside all of its packages for transports. */
const harmlessDecorators: ReadonlySet<string> = new Set([
  ...["Controller", "Injectable", "UseFilters", "SetMetadata", "HttpCode", "Header", "Version"],
  ...["Get", "Post", "Put", "Patch", "Delete"],
]);
const harmlessPackages: ReadonlySet<string | undefined> = new Set([
  nestPackage,
  "@nestjs/websockets",
  "@nestjs/swagger",
]);

export function enhancersOf(snapshot: Snapshot, method: ts.Node): Enhancer[] {
  const { evaluation } = snapshot;
  const own = [method, ...classesOf(evaluation, method.parent)].flatMap((node) => decorationsOf(evaluation, node));
  // Whether a gateway gets an application's enhancers depends on Nest's version.
  const isInGateway = own.some(({ name }) => name === "SubscribeMessage" || name === "WebSocketGateway");
  const shared = globalEnhancersOf(snapshot, fileOf(method)).map((each) =>
    isInGateway ? { ...each, isSure: false } : each,
  );
  return [...shared, ...own.flatMap((each) => boundBy(evaluation, each))];
}

export function pipeAt(evaluation: Evaluation, written: ts.Node, isSure = true): Enhancer {
  return { kind: "pipe", isSure, ...effectOfPipe(evaluation, written) };
}

function boundBy(evaluation: Evaluation, { name, specifier, args, callee }: Decoration): Enhancer[] {
  if (name === "UsePipes") return args.map((pipe) => pipeAt(evaluation, pipe));
  if (name === "UseGuards" || name === "UseInterceptors") return [{ kind: "guard" }];
  if (harmlessPackages.has(specifier) || (specifier?.startsWith("@nestjs/") && harmlessDecorators.has(name))) return [];
  if (callee.kind !== "function") return [{ kind: "unread" }];
  // `const Checked = () => applyDecorators(UsePipes(…))` may bind what it names.
  const bound = ["UsePipes", "UseGuards", "UseInterceptors"].flatMap((word) =>
    namesIn(callee.node.getSourceFile(), word).flatMap(({ parent }): Enhancer[] => {
      if (!ts.isCallExpression(parent) || !contains(callee.node, parent)) return [];
      return word === "UsePipes"
        ? parent.arguments.map((pipe) => pipeAt(evaluation, pipe, false))
        : [{ kind: "guard" }];
    }),
  );
  return [...bound, { kind: "unread" }];
}

/** An enhancer of a whole application. It is `isOfMicroservice` unless it is bound to an HTTP server, or only perhaps. */
interface Binding {
  readonly file: string;
  readonly pipe: ts.Node | undefined;
  readonly isOfMicroservice: boolean;
}

const bindings = oncePerSnapshot(
  ({ files, evaluation }) =>
    new Query(files.store, (): Binding[] => [
      ...["useGlobalPipes", "useGlobalGuards", "useGlobalInterceptors"]
        .flatMap((word) => namesInProgram(files, word))
        .flatMap((name) => boundByCall(evaluation, name)),
      ...["APP_PIPE", "APP_GUARD", "APP_INTERCEPTOR"]
        .flatMap((word) => namesInProgram(files, word))
        .flatMap(boundByProvider),
    ]),
);

function namesInProgram(files: Files, word: string): ts.MemberName[] {
  return files.holding(word).flatMap((file) => {
    const tree = files.isTest(file) ? undefined : files.tree(file);
    return tree ? namesIn(tree, word) : [];
  });
}

/** `app.useGlobalPipes(new ValidationPipe())` */
function boundByCall(evaluation: Evaluation, name: ts.MemberName): Binding[] {
  const { parent: callee } = name;
  const call = callee.parent;
  if (!ts.isPropertyAccessExpression(callee) || !ts.isCallExpression(call)) return [];
  const app = evaluate(evaluation, callee.expression, topScope);
  const isOfMicroservice =
    app.kind === "opaque" &&
    isExport(app.parent, "@nestjs/core", "NestFactory.createMicroservice") &&
    isUnconditional(call, enclosingFunction(call));
  const pipes = name.text === "useGlobalPipes" ? [...call.arguments] : [undefined];
  return pipes.map((pipe) => ({ file: fileOf(name), pipe, isOfMicroservice }));
}

/** `providers: [{ provide: APP_PIPE, useClass: ValidationPipe }]` */
function boundByProvider(name: ts.MemberName): Binding[] {
  const provider = ts.findAncestor(name, ts.isObjectLiteralExpression);
  if (!provider) return [];
  const pipe = writtenUnder(provider, "useClass") ?? writtenUnder(provider, "useValue") ?? provider;
  const isListed = ts.isDecorator(provider.parent.parent.parent?.parent?.parent ?? provider);
  return [{ file: fileOf(name), pipe: name.text === "APP_PIPE" ? pipe : undefined, isOfMicroservice: isListed }];
}

/** An application is known by its files: a binding may reach the handlers that are loaded together with it. */
function globalEnhancersOf(snapshot: Snapshot, file: string): Enhancer[] {
  const { files, evaluation } = snapshot;
  const all = bindings(snapshot).get();
  if (all.length === 0) return [];
  const loaders = [...files.loadersOf(file)].filter((loader) => !files.isTest(loader));
  const starters = loaders.filter((loader) => files.code(loader).includes("NestFactory"));
  return all.flatMap(({ file: home, pipe, isOfMicroservice }): Enhancer[] => {
    const isLoadedBy = (loader: string): boolean => files.loadersOf(home).has(loader);
    if (!(starters.length > 0 ? starters.some(isLoadedBy) : files.manifestOf(home) === files.manifestOf(file)))
      return [];
    // A microservice that is connected to an HTTP server inherits that server's enhancers only on request.
    const startsMicroservice = (starter: string): boolean =>
      isLoadedBy(starter) &&
      files
        .code(starter)
        .match(/NestFactory\s*\.\s*create\w*/g)
        ?.join() === "NestFactory.createMicroservice";
    const isSure = isOfMicroservice && starters.length > 0 && starters.every(startsMicroservice);
    return [pipe ? pipeAt(evaluation, pipe, isSure) : { kind: "unread" }];
  });
}
