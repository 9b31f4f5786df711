import type * as ts from "typescript/ast";
import type { Problem, Shape } from "../../../shared/analysis.js";
import { anyShape } from "../../../shared/analysis.js";
import type { View } from "../index/name-index.js";
import type { Entry, FileIndex, Name, Site } from "../index/records.js";
import { emptyIndex, passesArguments, reliesOnEntry } from "../index/records.js";
import { argumentShape } from "../signatures/argument-shapes.js";
import type { CallProblem } from "../signatures/judge.js";
import type { Dialect } from "../sites/dialect.js";
import { afterName } from "../sites/positions.js";
import type { ArgumentJudgement, DialectFault, Fault, JudgedCall, Proof } from "../snapshot/fault.js";
import { refusal, registeredHere } from "../snapshot/fault.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { oncePerSnapshot } from "../snapshot/snapshot.js";
import { Memo } from "../store/memo.js";
import { placeOf } from "../syntax/nodes.js";
import { judgeBoundReferences, judgeUse } from "./judge-arguments.js";
import type { Finding } from "./kind.js";
import { reported, unchecked } from "./kind.js";

/** A site that relies on a name: a call, or a mention that does not merely ask about it. */
export interface NameUse {
  readonly site: Site;
  readonly view: View;
  /** The names that get to the registry, each with the entries that it reaches there. */
  readonly names: readonly { readonly name: Name; readonly entries: readonly Entry[] }[];
}

/** What the checks share about one file, so that each thing is worked out once. */
export class FileUnderCheck {
  /** It is empty for a file that gets no diagnostics about its code. */
  readonly index: FileIndex;
  readonly isReported: boolean;
  readonly uses: readonly NameUse[];
  readonly entries: readonly { readonly entry: Entry; readonly view: View }[];
  readonly calls: JudgedCall[] = [];
  /** The calls whose arguments could not be compared, in whole or in part. */
  readonly gaps: Finding[] = [];
  readonly #faults: { readonly fault: DialectFault; readonly site?: Site }[] = [];

  constructor(
    readonly snapshot: Snapshot,
    readonly path: string,
    reported: FileIndex | undefined,
  ) {
    const index = reported ?? emptyIndex();
    const { names, types, dialects } = snapshot;
    this.index = index;
    this.isReported = reported !== undefined;
    const { uses, untyped } = usesIn(snapshot, index);
    this.uses = uses;
    this.entries = names.entriesIn(index).flatMap((entry) => {
      const view = names.viewOf(entry.site);
      return view ? [{ entry, view }] : [];
    });
    types.prefetch(untyped);
    for (const use of this.uses) this.#add(use.site, judgeUse(snapshot, use));
    for (const { entry, view } of this.entries) this.#add(entry.site, judgeBoundReferences(snapshot, entry, view));
    for (const dialect of reported ? dialects : []) {
      const { faults = [], calls = [] } = snapshot.codeOf(dialect).checkFile?.(snapshot, path) ?? {};
      this.calls.push(...calls);
      this.#faults.push(...faults.map((fault) => ({ fault: withProof(fault, dialect) })));
    }
  }

  /** What the dialects' own code has found that goes under one code. */
  dialectFaults(code: string): Finding[] {
    return this.#faults.flatMap(({ fault, site }) => (fault.code === code ? [reported(fault, site)] : []));
  }

  /** The problems of one code in all calls, each as `describe` shows it. */
  argumentFaults(
    code: Problem["code"],
    describe: (call: JudgedCall, problem: CallProblem) => Omit<Fault, "message"> | undefined,
  ): Finding[] {
    return this.calls.flatMap((call) =>
      call.problems.flatMap((problem) => {
        const shown = problem.code === code ? describe(call, problem) : undefined;
        if (!shown) return [];
        const { objection, refusedAt } = problem;
        const inCode = objection
          ? [{ place: placeOf(objection.at), message: objection.throws ? "this throws" : "the value is used here" }]
          : refusedAt
            ? [{ place: placeOf(refusedAt), message: "this refuses it" }]
            : [];
        const related = [...registeredHere(call.entry), ...inCode];
        return [reported({ proof: proofOf(call, problem), ...shown, message: problem.message, related }, call.site)];
      }),
    );
  }

  #add(site: Site, judgements: readonly ArgumentJudgement[]): void {
    for (const { call, faults = [], gap } of judgements) {
      if (call) this.calls.push(call);
      if (gap !== undefined) this.gaps.push(unchecked(gap, site));
      for (const fault of faults) this.#faults.push({ fault: withProof(fault, site.dialect), site });
    }
  }
}

function proofOf({ callable, isStrict, isUnsure }: JudgedCall, problem: CallProblem): Proof {
  const { code, argument, objection, isRefused, refusedAt } = problem;
  const premises = { isDirect: !isUnsure };
  if (isRefused !== undefined || code === "unknown-property")
    return refusal(isRefused ? "converter" : undefined, premises);
  if (objection) return refusal(objection.throws ? "handler" : undefined, premises);
  if (callable.kind !== "plain" || refusedAt) return refusal("converter", premises);
  const parameters = callable.overloads[0]?.parameters ?? [];
  const concerned =
    code === "argument-count" ? parameters.slice(argument).filter(({ optional }) => !optional) : [parameters[argument]];
  const isValidated = concerned.some((parameter) => parameter?.guard?.type);
  return refusal(isValidated ? "converter" : isStrict ? "declaration" : undefined, premises);
}

/** What the code of a strict dialect finds is an error by its users' own choice. */
function withProof(fault: DialectFault, { strict }: Dialect): DialectFault {
  return strict && !fault.proof ? { ...fault, proof: refusal("declaration") } : fault;
}

/** A file's index, unless the file gets no diagnostics about its code. */
export function reportedIndex({ files, names }: Snapshot, file: string): FileIndex | undefined {
  const index = names.indexOf(file);
  return index && !files.configOf(file)?.excludes(file) && !files.isSilent(file) ? index : undefined;
}

/** Whether a site is checked where it stands. The sites of a wrapper that is called are checked at its callers. */
export function standsForItself({ names }: Snapshot, site: Site): boolean {
  return !site.embedded && !(site.forward && site.names.length === 0 && names.isCalled(site.forward));
}

interface FileUses {
  readonly uses: readonly NameUse[];
  /** Their arguments that are no literals, whose types only the checker knows. */
  readonly untyped: readonly ts.Node[];
}

const fileUses = oncePerSnapshot(({ files }) => new Memo<FileIndex, FileUses>(files.store));

export function usesIn(snapshot: Snapshot, index: FileIndex): FileUses {
  return fileUses(snapshot).get(index, () => {
    const uses = listUses(snapshot, index);
    return { uses, untyped: argumentsToAskAbout(snapshot, uses) };
  });
}

function listUses(snapshot: Snapshot, index: FileIndex): NameUse[] {
  return index.sites.flatMap((site) => {
    const view = reliesOnEntry(site) && standsForItself(snapshot, site) ? snapshot.names.viewOf(site) : undefined;
    if (!view) return [];
    const arriving = site.names.filter(({ skipped }) => !skipped);
    const isHeardBy = ({ site: { rule } }: Entry): boolean =>
      site.role !== "call" || site.rule.declared || (rule.hears?.includes(site.method) ?? true);
    return {
      site,
      view,
      names: arriving.map((name) => ({
        name,
        entries: snapshot.names.entriesNamed(view, name.text).filter(isHeardBy),
      })),
    };
  });
}

function argumentsToAskAbout({ evaluation }: Snapshot, uses: readonly NameUse[]): ts.Node[] {
  const wanted: ts.Node[] = [];
  const collect = (node: ts.Node): Shape => {
    wanted.push(node);
    return anyShape;
  };
  for (const { site, names } of uses) {
    if (!passesArguments(site) || !names.some(({ entries }) => entries.length > 0)) continue;
    for (const term of site.args.items.slice(afterName(site.rule))) argumentShape(evaluation, term, collect);
  }
  return wanted;
}
