import * as ts from "typescript/ast";
import {
  type CodeAction,
  type CodeActionParams,
  type Command,
  type Connection,
  MessageType,
} from "vscode-languageserver";
import { writeTypesCommand } from "../protocol.js";
import { whyNotLoaded } from "../typed-results/reach.js";
import { type Created, createdRegistries, typesFilePaths } from "../typed-results/registries.js";
import { carryOut, findTypesFile, type Plan, planTypesFile } from "../typed-results/types-file.js";
import { typesFileName } from "../workspace/generated-types.js";
import type { Session } from "./session.js";
import { showMessage, withoutLinks } from "./status.js";

/** How long typing has to pause before the generated files are brought up to date. */
const pauseMilliseconds = 400;

/** Offers the generated file where a registry that lacks one is created, and where a result of that registry is used. */
export function typesActions(
  session: Session,
  { textDocument, range, context }: CodeActionParams,
): (CodeAction | Command)[] {
  // Like a run, it is of no kind, so that an editor never applies it among its fixes on save.
  if (!session.trusted || context?.only?.length) return [];
  const lacking = session.ask(textDocument.uri, range.start, ({ snapshot }, { file, offset }) => {
    const site = snapshot.names.siteAt(file, offset);
    const isUsed = site?.rule.typedResult && !ts.isExpressionStatement(site.call.parent);
    const called = (isUsed && snapshot.names.reachOf(site)?.origins) || [];
    const isHere = ({ place, origin }: Created): boolean =>
      (place.file === file && place.start <= offset && offset <= place.end) ||
      called.some(({ id }) => id === origin.id);
    return createdRegistries(snapshot).find((each) => isHere(each) && findTypesFile(each.typesFile).kind === "missing");
  });
  if (!lacking) return [];
  const title = `Generate result types in ${typesFileName}`;
  const command: Command = { title, command: writeTypesCommand, arguments: [session.uris.uriOf(lacking.place.file)] };
  return [session.capabilities.textDocument?.codeAction?.codeActionLiteralSupport ? { title, command } : command];
}

/** Writes the file beside one that creates a registry, or without a URI all of them, and tells the user what happened. */
export function executeWriteTypes(connection: Connection, session: Session, uri: unknown): void {
  const tell = (type: MessageType, message: string): void => showMessage(connection, type, message);
  if (!session.trusted) {
    tell(MessageType.Error, "Result types are written only in a trusted workspace.");
    return;
  }
  const creator = typeof uri === "string" ? session.uris.pathOf(uri) : undefined;
  const paths = session.analysis
    .read(createdRegistries)
    .filter(({ place }) => typeof uri !== "string" || place.file === creator)
    .map(({ typesFile }) => typesFile);
  if (paths.length === 0) {
    tell(MessageType.Info, "Found no createRegistry or createTree.");
    return;
  }
  for (const plan of plansFor(session, [...new Set(paths)])) {
    const [type, message] = outcomeOf(session, plan);
    tell(type, withoutLinks(message));
  }
}

/** Carries a plan out, and gives what the user is to be told. */
function outcomeOf({ workspace, analysis, publisher }: Session, plan: Plan): [MessageType, string] {
  const label = workspace.relative(plan.path);
  if (plan.kind === "refused") return [MessageType.Error, `${label} ${plan.reason}.`];
  try {
    carryOut(plan);
  } catch (error) {
    return [MessageType.Error, (error as Error).message];
  }
  workspace.filesChanged([plan.path]);
  publisher.refresh();
  // Inside `read`, the question is put again if the compiler stops.
  const reason = analysis.read(() => whyNotLoaded(workspace, plan.path));
  return reason
    ? [MessageType.Warning, `${label} ${reason}.`]
    : [MessageType.Info, `${label} is up to date, and is kept so while you edit.`];
}

/** Rewrites the generated files that exist, whenever changes have settled. It never creates one. */
export function keepTypesFresh(connection: Connection, session: Session): void {
  let timer: NodeJS.Timeout | undefined;
  const refresh = (): void => {
    // The publisher says so again when it is done.
    if (session.ended.aborted || session.publisher.isWorking) return;
    try {
      const paths = session.analysis.read(typesFilePaths);
      const generated = paths.filter((path) => findTypesFile(path).kind === "generated");
      for (const plan of plansFor(session, generated)) carryOut(plan);
    } catch (error) {
      connection.console.error(`${typesFileName} could not be brought up to date: ${error}`);
    }
  };
  session.publisher.onSettled(() => {
    clearTimeout(timer);
    if (session.trusted) timer = setTimeout(refresh, pauseMilliseconds).unref();
  });
}

function plansFor({ analysis }: Session, paths: readonly string[]): Plan[] {
  return analysis.read((snapshot) => paths.flatMap((path) => planTypesFile(snapshot, path) ?? []));
}
