import { readFileSync } from "node:fs";
import { join } from "node:path";
// Its API runs in this process and is stable, unlike that of TypeScript 7.
import ts from "typescript-5";
import { root } from "../../scripts/toolchain/paths.js";

export const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

/** Reads what some source files export. Returns a function from one of those files to its exports. */
export function readDeclarations(files) {
  const program = ts.createProgram(
    files.map((file) => join(root, file)),
    { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"], types: [] },
  );
  const checker = program.getTypeChecker();
  // A member of a mapped type may have no declaration.
  const isOurs = ({ declarations }) =>
    !declarations || declarations.some((node) => !node.getSourceFile().isDeclarationFile);

  function exportsOf(file) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(join(root, file)));
    return checker.getExportsOfModule(module).map((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isType = (symbol.flags & ts.SymbolFlags.Type) !== 0;
      const isValue =
        (symbol.flags & ts.SymbolFlags.Value) !== 0 &&
        !exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
      const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
      return { name: exported.name, isValue, isType, members: membersOf(type), strings: stringsOf(type) };
    });
  }

  /** A name that starts with `~` is internal. */
  function membersOf(type) {
    return alternativesOf(type)
      .flatMap((each) => checker.getPropertiesOfType(each))
      .filter((member) => isOurs(member) && !member.name.startsWith("~"))
      .flatMap((member) => {
        // Users switch on `kind`, so its values are names too.
        const kinds = member.name === "kind" ? stringsOf(checker.getTypeOfSymbol(member)) : [];
        return [member.name, ...kinds.map((kind) => `kind "${kind}"`)];
      });
  }

  return exportsOf;
}

const alternativesOf = (type) => (type.isUnion() ? type.types : [type]);
const stringsOf = (type) => alternativesOf(type).flatMap((each) => (each.isStringLiteral() ? [each.value] : []));
