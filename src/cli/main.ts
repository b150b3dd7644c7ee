// Runs `iislog`. Exit 0: done. 1: could not do it. 2: wrong usage. 3: --fail-on found something.
import { availableParallelism } from 'node:os';
import { inspect } from 'node:util';
import { CommanderError } from 'commander';
import { Failure, messageOf } from '../common/failure';
import { pointerLines } from '../common/wording';
import { removeDrafts } from '../sources/output-file';
import { causeOf, errorCode, isSystemError } from '../sources/system-errors';
import { exitOnSignals } from './interrupts';
import { createProgram } from './program';
import { clearProgress, tell } from './terminal';

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (!(error instanceof Failure)) {
    tell(`iislog: ${isSystemError(error) ? causeOf(error) : `internal error: ${messageOf(error)}`}`);
    if (process.env.IISLOG_DEBUG) inspect(error).split('\n').forEach(tell);
    return 1;
  }
  tell(`iislog: ${error.message}`);
  if (error.range) pointerLines(error.range).forEach(tell);
  return error.kind === 'usage' ? 2 : 1;
}

// Archives are inflated in Node's pool of threads, which has four unless this is set before its first use.
process.env.UV_THREADPOOL_SIZE ??= String(Math.max(4, availableParallelism()));

process.stdout.on('error', (error: Error) => {
  // The pipe's reader has left, as `head` does. That is no error.
  if (errorCode(error) === 'EPIPE' || errorCode(error) === 'EOF') process.exit();
  tell(`iislog: Cannot write the output: ${isSystemError(error) ? causeOf(error) : error.message}`);
  process.exit(1);
});
process.on('exit', clearProgress);
process.on('exit', removeDrafts);
exitOnSignals();

createProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = report(error)));
