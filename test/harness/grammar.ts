// The extension's grammars, read by the editor's own tokenizer.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadWASM, OnigScanner, OnigString } from 'vscode-oniguruma';
import { INITIAL, parseRawGrammar, Registry } from 'vscode-textmate';
import { contributes } from '../../package.json';
import { ROOT } from './engine';

const registry = new Registry({
  onigLib: loadWASM(readFileSync(join(ROOT, 'node_modules/vscode-oniguruma/release/onig.wasm'))).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: async (scope) => {
    const path = contributes.grammars.find(({ scopeName }) => scopeName === scope)?.path;
    return path ? parseRawGrammar(readFileSync(join(ROOT, path), 'utf8'), path) : null;
  },
});

/** Each with its innermost scope, and where it ends in its line. */
export async function tokensOf(scopeName: string, text: string) {
  const grammar = await registry.loadGrammar(scopeName);
  let state = INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens = [], ruleStack = state } = grammar?.tokenizeLine(line, state) ?? {};
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      end: endIndex,
      scope: scopes.at(-1),
    }));
  });
}
