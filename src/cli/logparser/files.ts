// Writes rows into the files that INTO names. They gather in a cache first, so that each file appears whole.
import { appendFileSync, createReadStream, createWriteStream, existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Failure } from '../../common/failure';
import { formatCount } from '../../common/wording';
import { CSV_START } from '../../export/csv';
import { LF } from '../../formats/bytes';
import { containerOf } from '../../sources/archives/containers';
import { Cache, newCachePath } from '../../sources/cache';
import { FileBytes } from '../../sources/file-bytes';
import type { FileRef } from '../../sources/file-identity';
import { replaceFile, type Destination } from '../../sources/output-file';
import { outputRecord } from '../../sources/own-outputs';
import { causeOf } from '../../sources/system-errors';
import type { Column } from '../../sql/logparser/compile';
import { plainText, type Writer } from '../../sql/logparser/output/text-formats';
import type { Value } from '../../sql/results';
import { fileDestination } from '../destination';
import { tell } from '../terminal';
import type { Output } from './output';
import { usage } from './switches';

const MAX_FILES = 10_000;
const MAX_NAME = 60;
const MAX_HELD = 16 << 20;

interface Target {
  path: string;
  spool: string;
  isAppending: boolean;
  writer: Writer;
  held: string;
  isAscii: boolean;
}

/** A value from a log must not reach another folder, a device or a hidden file. */
export function namePart(text: string): string {
  const name = Array.from(text.replace(/[\\/:*?"<>|\p{C}]|^\.|[. ]$/gu, '_'))
    .slice(0, MAX_NAME)
    .join('');
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|^$/i.test(name) ? `_${name}` : name;
}

/** A name that the user did not choose may be any file's. */
function destinationOf(path: string, inputs: FileRef[], isChosen: boolean, overwrite = false): Destination {
  if (isChosen || overwrite || !existsSync(path) || outputRecord(path))
    return fileDestination({ path, inputs }, overwrite);
  throw new Failure(
    `Cannot write ${path}: INTO does not spell this name, and another file has it. To replace that, add --overwrite.`,
  );
}

/** What must stand between a file and the rows that are added to it. */
function joint(path: string): string {
  const [head, tail] = FileBytes.with(path, (bytes) => [bytes.read(0, 2), bytes.read(statSync(path).size - 1, 1)]);
  if (containerOf(head)) throw new Failure(`Cannot add to ${path}: it is not UTF-8 text.`);
  return tail[0] === LF ? '' : '\r\n';
}

async function finish(target: Target, destination: Destination, { isForExcel }: Output): Promise<void> {
  const { path, spool, isAppending, isAscii } = target;
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    if (!existsSync(dirname(path))) throw new Failure(`Cannot write ${path}: ${causeOf(error)}`);
  }
  async function* content(): AsyncIterable<string | Buffer> {
    if (isAppending) yield* createReadStream(path);
    else if (isForExcel && !isAscii) yield CSV_START;
    yield* createReadStream(spool);
  }
  await replaceFile(destination, (draft) => pipeline(content, createWriteStream(draft)));
}

export async function writeFiles(
  output: Output & { path: string },
  columns: Column[],
  pages: AsyncIterable<Value[][]>,
  { inputs, overwrite }: { inputs: FileRef[]; overwrite?: boolean },
): Promise<void> {
  const [start, ...afterStars] = output.path.split('*');
  if (afterStars.length >= columns.length) throw usage('Each * in INTO uses up a column, and none is left to write.');
  const cache = new Cache(newCachePath());
  process.on('exit', () => cache.clear());
  const folder = cache.newFolder();
  const targets = new Map<string, Target>();
  const targetOf = (row: Value[]): Target => {
    const path =
      start + afterStars.map((after, at) => namePart(plainText(row[at], columns[at]) ?? '-') + after).join('');
    // Windows takes names that differ in letter case for one.
    const known = targets.get(path.toLowerCase());
    if (known) return known;
    if (targets.size === MAX_FILES) throw new Failure(`INTO would write more than ${formatCount(MAX_FILES)} files.`);
    const isAppending = output.mode === 'append' && existsSync(path) && statSync(path).size > 0;
    const writer = output.writer(columns.slice(afterStars.length), isAppending);
    const target = {
      path,
      spool: join(folder, String(targets.size)),
      isAppending,
      writer,
      held: (isAppending ? joint(path) : '') + writer.head,
      isAscii: true,
    };
    targets.set(path.toLowerCase(), target);
    return target;
  };
  const spool = (target: Target): void => {
    target.isAscii &&= Buffer.byteLength(target.held) === target.held.length;
    appendFileSync(target.spool, target.held);
    target.held = '';
  };

  // An old result must not be left standing for an empty one.
  const only = afterStars.length === 0 ? targetOf([]) : undefined;
  let held = 0;
  for await (const rows of pages) {
    for (const row of rows) {
      const target = only ?? targetOf(row);
      const text = target.writer.add(row.slice(afterStars.length));
      target.held += text;
      held += text.length;
    }
    if (held < MAX_HELD) continue;
    targets.forEach(spool);
    held = 0;
  }

  const isKept = ({ path }: Target): boolean => output.mode === 'keep' && existsSync(path);
  const [kept, written] = [true, false].map((keeps) => [...targets.values()].filter((each) => isKept(each) === keeps));
  for (const { path } of kept) tell(`Note: ${path} exists, and -fileMode:2 leaves it as it is.`);
  const destinations = written.map(({ path }) =>
    destinationOf(path, inputs, only !== undefined && !output.isRenamed, overwrite),
  );
  for (const [index, target] of written.entries()) {
    target.held += target.writer.end();
    spool(target);
    await finish(target, destinations[index], output);
  }
}
