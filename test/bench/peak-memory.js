// Preloaded into each measured process, to report its peak resident memory in kilobytes.
const { existsSync, readFileSync, writeSync } = require('node:fs');

// On Linux, maxRSS starts at the size of the parent process.
const STATUS = '/proc/self/status';
const peak = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1] : process.resourceUsage().maxRSS;

if (require('node:worker_threads').isMainThread) process.on('exit', () => writeSync(2, `\nmaxRSS ${peak()}\n`));
