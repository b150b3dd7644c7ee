// Writes what src/engine/threads/run-bundle.ts reads.
const { readFileSync, rmSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { setFlagsFromString } = require('node:v8');
const { Script } = require('node:vm');

/**
 * V8 checks only the length of the source, so a cache must go before its bundle changes.
 * @param {string} bundle
 * @returns {void}
 */
const removeCodeCache = (bundle) => rmSync(`${bundle}.cache`, { force: true });

/**
 * @param {string} bundle
 * @returns {void}
 */
function writeCodeCache(bundle) {
  // Every function is compiled now, and the flag is set back since a cache fits only the flags that it was saved with.
  setFlagsFromString('--no-lazy');
  const script = new Script(Module.wrap(readFileSync(bundle, 'utf8')), { filename: bundle });
  setFlagsFromString('--lazy');
  writeFileSync(`${bundle}.cache`, script.createCachedData());
}

module.exports = { removeCodeCache, writeCodeCache };
