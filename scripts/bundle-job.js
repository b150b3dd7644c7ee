// Joins the Spark job's modules into one file, so that a cluster needs nothing else and Livy can take it inline.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { buildSync } = require('esbuild');

const OWN_IMPORT = /^from \.(\w+) import (?:\([^)]*\)|.*)\n/gm;
const FUTURE_IMPORT = 'from __future__ import annotations\n';
const DEFINITION = /^(?:def |class |(?=\w+ = ))(\w+)/gm;

const NO_DESCRIPTION = 'json.loads("{}")';

/**
 * The engine's data is TypeScript, so it is compiled and run to get it.
 * @param {string} source
 * @returns {string} A JSON string, which Python reads alike.
 */
function descriptionIn(source) {
  const { outputFiles } = buildSync({ entryPoints: [source], bundle: true, write: false, platform: 'node' });
  const module = { exports: { descriptionJson: () => '' } };
  new Function('module', 'require', outputFiles[0].text)(module, require);
  return JSON.stringify(module.exports.descriptionJson()).replace(
    /[^ -~]/g,
    (character) => `\\\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/**
 * Each module comes after those that it imports. They then share one namespace.
 * @param {string} folder
 * @returns {string}
 */
function bundleJob(folder) {
  /** @type {Map<string, string>} */
  const modules = new Map();
  /** @type {(name: string) => void} */
  const add = (name) => {
    const text = readFileSync(join(folder, `${name}.py`), 'utf8');
    for (const [, needed] of text.matchAll(OWN_IMPORT)) if (!modules.has(needed)) add(needed);
    modules.set(name, text.replace(OWN_IMPORT, ''));
  };
  add('__main__');
  // Python takes the file's docstring and that import only at the very top.
  const [docstring, main] = (modules.get('__main__') ?? '').split(FUTURE_IMPORT);
  modules.set('__main__', main);
  const body = [...modules.values()].map((text) => text.replace(FUTURE_IMPORT, '')).join('\n\n');
  const names = [...body.matchAll(DEFINITION)].map(([, name]) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new Error(`Two modules of the Spark job define ${repeated}.`);
  const description = () => `json.loads(${descriptionIn(join(folder, '..', 'description.ts'))})`;
  return `${docstring}${FUTURE_IMPORT}\n${body.replace(NO_DESCRIPTION, description)}`;
}

module.exports = { bundleJob };
