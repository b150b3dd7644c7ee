import { lstatSync, realpathSync, statSync } from 'node:fs';
import { open, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../portable/failure';
import { causeOf, errorCode } from './system-errors';

type Content = Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

const RENAME_PAUSES_MS = [50, 200, 750];

/** Links and other spellings of a path lead to the same device and file number. */
function identity(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    // Some network shares give every file the number 0.
    return ino === 0n ? resolve(path).toLowerCase() : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

export function refuseInput(path: string, inputs: string[]): void {
  const target = identity(path);
  if (target && inputs.some((input) => identity(input) === target)) {
    throw new Failure(`Cannot write ${path}: it is one of the logs being read. Choose another name.`);
  }
}

/** Any other path stays as it is: resolving a mapped drive gives a share, which the editor may not be allowed. */
function behindLink(path: string): string {
  try {
    return lstatSync(path).isSymbolicLink() ? realpathSync(path) : path;
  } catch {
    return path;
  }
}

/** Where an output is written before it takes its name. */
export function draftPath(path: string): string {
  const real = behindLink(path);
  return join(dirname(real), `.${basename(real)}.${process.pid}.part`);
}

/** Windows refuses while a virus scanner looks at the new file, and for as long as Excel shows the old one. */
export async function renameOver(from: string, to: string): Promise<void> {
  for (const pause of [...RENAME_PAUSES_MS, 0]) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error))) throw error;
      await sleep(pause);
    }
  }
  throw new Failure('it is open in another program, or may not be replaced.');
}

async function createDraft(path: string, mode: number | undefined): Promise<string> {
  const draft = draftPath(path);
  const file = await open(draft, 'wx', mode).catch((error: unknown) => {
    throw errorCode(error) === 'EEXIST' ? new Failure('it is being written already.') : error;
  });
  await file.close();
  return draft;
}

/** Makes a file appear whole or not at all, and never in the place of an input. `fill` writes the path it is given. */
export async function replaceFile<Result>(
  path: string,
  inputs: string[],
  fill: (draft: string) => Promise<Result>,
): Promise<Result> {
  refuseInput(path, inputs);
  let draft: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) return await fill(path);
    draft = await createDraft(path, existing?.mode);
    const result = await fill(draft);
    await renameOver(draft, behindLink(path));
    return result;
  } catch (error) {
    if (draft) await rm(draft, { force: true }).catch(() => undefined);
    if (error instanceof Failure && error.kind !== 'input') throw error;
    throw new Failure(`Cannot write ${path}: ${causeOf(error)}`);
  }
}

export function writeOutput(path: string, inputs: string[], content: Content): Promise<void> {
  return replaceFile(path, inputs, (draft) => writeFile(draft, content));
}

/** For a thread that may be stopped at any moment: it never creates the file, so it cannot bring back a removed one. */
export async function fillDraft(draft: string, content: Content): Promise<void> {
  try {
    await writeFile(draft, content, { flag: 'r+' });
  } catch (error) {
    throw error instanceof Failure ? error : new Failure(causeOf(error));
  }
}
