import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const require = createRequire(import.meta.url);
const read = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));

const injection = read("../../syntaxes/callsight.injection.json");
const hosts = ["typescript", "tsx", "javascript", "jsx"].map((language) =>
  read(`../../node_modules/tm-grammars/grammars/${language}.json`),
);
export const hostScopes = hosts.map(({ scopeName }) => scopeName);

await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));

function tokenizer(injections) {
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => [...hosts, injection].find(({ scopeName }) => scopeName === scope),
    getInjections: (scope) => (hostScopes.includes(scope) ? injections : []),
  });
  return async (source, scope) => {
    const grammar = await registry.loadGrammar(scope);
    let state = textmate.INITIAL;
    return source.split("\n").flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens.map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex), scopes }));
    });
  };
}

export const tokenize = tokenizer([injection.scopeName]);
export const tokenizeWithoutInjection = tokenizer([]);
