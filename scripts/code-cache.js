// Writes what src/engine/threads/run-bundle.ts reads.
const { readFileSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { setFlagsFromString } = require('node:v8');
const { Script } = require('node:vm');
const { crc32 } = require('node:zlib');

/**
 * @param {string} bundle
 * @returns {void}
 */
function writeCodeCache(bundle) {
  const source = readFileSync(bundle);
  // Every function is compiled now, and the flag is set back since a cache fits only the flags that it was saved with.
  setFlagsFromString('--no-lazy');
  const script = new Script(Module.wrap(source.toString()), { filename: bundle });
  setFlagsFromString('--lazy');
  const [cache, checksum] = [script.createCachedData(), Buffer.alloc(4)];
  checksum.writeUInt32LE(crc32(cache, crc32(source)));
  writeFileSync(`${bundle}.cache`, Buffer.concat([cache, checksum]));
}

module.exports = { writeCodeCache };
