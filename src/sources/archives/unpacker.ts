// Decodes archives, UTF-16 and streams once, into the cache, so that everything after this sees plain bytes.
import { createReadStream, rmSync, statSync, truncateSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { columnsOf, Failure, messageOf } from '../../common/failure';
import { formatCount } from '../../common/wording';
import type { Cache } from '../cache';
import { CONTAINER_HEAD_BYTES, containerOf, unsupportedContainer, type Container } from './containers';
import { checkExpansion } from './expansion';
import { FileBytes } from '../file-bytes';
import { isPartialResult, recordDepth, RecordSplitter, TABLE_DEPTH } from './json-document';
import { MAX_FILES, type PlainFile, type UnreadFile } from '../source';
import { causeOf, errorCode, isSystemError } from '../system-errors';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** A zip of gzipped UTF-16 logs is three deep. */
const MAX_DEPTH = 4;
const CHUNK_BYTES = 1 << 20;
const TAIL_BYTES = 16 << 10;

/** Node inflates in its own pool of threads. One more than the cores keeps them busy while one stream writes. */
export const SIDE_BY_SIDE = availableParallelism() + 1;

export interface UnpackerHooks {
  /** Throws if the start of a large unpacked file shows that it is no log. */
  detectOrRefuse(file: PlainFile, bytes: number): void;
  detectAfterBytes: number;
  onProgress(name: string): void;
}

const readHead = (path: string): Buffer => FileBytes.with(path, (bytes) => bytes.read(0, CONTAINER_HEAD_BYTES));
const readTail = (path: string): Buffer =>
  FileBytes.with(path, (bytes) => bytes.read(Math.max(0, statSync(path).size - TAIL_BYTES), TAIL_BYTES));
const isPlain = (head: Buffer): boolean => !containerOf(head) && recordDepth(head) === undefined;
const stream = (path: string): AsyncIterable<Buffer> => createReadStream(path, { highWaterMark: CHUNK_BYTES });

async function* gunzip(path: string, isCut: boolean): AsyncIterable<Uint8Array> {
  const [{ createGunzip, constants }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  const finishFlush = isCut ? constants.Z_SYNC_FLUSH : constants.Z_FINISH;
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES, finishFlush });
  let unpacked = 0;
  // An error of either stream surfaces in the loop.
  for await (const chunk of pipeline(stream(path), inflater, () => undefined) as AsyncIterable<Buffer>) {
    checkExpansion(inflater.bytesWritten, (unpacked += chunk.length));
    yield chunk;
  }
}

async function* toUtf8(path: string, encoding: Container): AsyncIterable<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of stream(path)) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** A line that was cut may still parse, with a wrong last value. */
function dropCutLine(path: string): void {
  const start = Math.max(0, statSync(path).size - 4 * CHUNK_BYTES);
  const tail = FileBytes.with(path, (bytes) => bytes.read(start, 4 * CHUNK_BYTES));
  const end = start + Math.max(tail.lastIndexOf('\n'), tail.lastIndexOf('\r')) + 1;
  if (end === 0) throw new Failure('the archive is damaged or cut short before the end of its first line.');
  truncateSync(path, end);
}

function asDamage(error: unknown): unknown {
  if (error instanceof Failure || isSystemError(error)) return error;
  return new Failure(`the archive is damaged or cut short (${messageOf(error)}).`);
}

/** Unpacks one named source. */
export class Unpacker {
  readonly files: PlainFile[] = [];
  readonly unread: UnreadFile[] = [];

  constructor(
    private readonly cache: Cache,
    private readonly hooks: UnpackerHooks,
    /** Of the whole source, where this unpacks one member of it. */
    private readonly totals = { packed: 0, unpacked: 0, members: 0 },
  ) {}

  async addFile(name: string, path: string): Promise<void> {
    await this.attempt(name, () => this.unwrap({ name, path, cached: false, original: path }, 0));
  }

  /** A copy that is not ours to remove, and that no editor should show. */
  async addDownload(name: string, path: string): Promise<void> {
    await this.attempt(name, () => this.unwrap({ name, path, cached: false }, 0));
  }

  async addStream(name: string, chunks: Chunks): Promise<void> {
    await this.attempt(name, async () => this.unwrap(await this.copy({ name }, chunks), 0));
  }

  private async attempt(name: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const full = errorCode(error) === 'ENOSPC';
      const message = full ? 'the disk that holds the temporary folder is full.' : causeOf(error);
      this.unread.push({ file: name, message, columns: columnsOf(error) });
    }
  }

  private async unwrap(file: PlainFile, depth: number): Promise<void> {
    const head = readHead(file.path);
    const unsupported = unsupportedContainer(head);
    if (unsupported) throw new Failure(`it is ${unsupported}, which is not read. Unpack or convert it first.`);
    const container = containerOf(head);
    if (!container && file.isCut && recordDepth(head) === undefined) dropCutLine(file.path);
    if (!container) return void this.files.push(await this.asLines(file, recordDepth(head)));
    if (depth === MAX_DEPTH) throw new Failure(`it has archives nested more than ${MAX_DEPTH} deep.`);
    this.totals.packed ||= statSync(file.path).size;
    try {
      if (container === 'zip') return await this.unzip(file, depth);
      if (container === 'tar') return await this.untar(file, depth);
      const inner =
        container === 'gzip'
          ? this.inflate(file)
          : this.copy(
              { ...file, wasUtf16: true, note: 'UTF-16 text was decoded; saved lines are UTF-8.' },
              toUtf8(file.path, container),
            );
      await this.unwrap(await inner, depth + 1);
    } catch (error) {
      throw asDamage(error);
    } finally {
      if (file.cached) rmSync(file.path, { force: true });
    }
  }

  /** A stream that fails drops what it still holds, so a file that turns out to be cut short is inflated again. */
  private async inflate({ name, path }: PlainFile): Promise<PlainFile> {
    const { totals } = this;
    let counted = 0;
    async function* whole(): AsyncIterable<Uint8Array> {
      for await (const chunk of gunzip(path, false)) {
        counted += chunk.length;
        yield chunk;
      }
    }
    try {
      return await this.copy({ name }, whole());
    } catch (error) {
      if (errorCode(error) !== 'Z_BUF_ERROR') throw error;
      totals.unpacked -= counted;
      return this.copy({ name, isCut: true }, gunzip(path, true));
    }
  }

  private async asLines(file: PlainFile, depth: number | undefined): Promise<PlainFile> {
    if (depth === undefined) return file;
    const splitter = new RecordSplitter(depth);
    const lines = createReadStream(file.path).map((chunk: Buffer) => splitter.push(chunk));
    const copy = await this.copy({ ...file, compacted: true }, lines);
    if (depth === TABLE_DEPTH && isPartialResult(readTail(file.path))) copy.isPartial = true;
    if (file.cached) rmSync(file.path, { force: true });
    const note = 'Where JSON records shared a line, each was given its own, and lines are numbered that way.';
    if (depth === TABLE_DEPTH) copy.columnTypes = { ...splitter.columns.types };
    return splitter.moved ? { ...copy, original: undefined, isRenumbered: true, note } : copy;
  }

  private async unzip(file: PlainFile, depth: number): Promise<void> {
    const { openZip } = await import('./zip');
    const zip = await openZip(file.path, MAX_FILES + 1);
    try {
      if (zip.members.length === 0) throw new Failure('the archive holds no files.');
      if (zip.members.some(({ name }) => name.startsWith('xl/workbook.')))
        throw new Failure('it is an Excel workbook, which is not read. Save its sheet as CSV first.');
      if ((this.totals.members += zip.members.length) > MAX_FILES) {
        throw new Failure(`the archive holds more than ${formatCount(MAX_FILES)} files.`);
      }
      checkExpansion(this.totals.packed, this.totals.unpacked + zip.members.reduce((sum, { size }) => sum + size, 0));
      const members = await pLimit(depth === 0 ? SIDE_BY_SIDE : 1).map(zip.members, async (member) => {
        const own = new Unpacker(this.cache, this.hooks, this.totals);
        await own.addMember(file, member.name, member.read(), depth);
        return own;
      });
      for (const file of members.flatMap(({ files }) => files)) this.files.push(file);
      for (const file of members.flatMap(({ unread }) => unread)) this.unread.push(file);
    } finally {
      zip.close();
    }
  }

  private async untar(file: PlainFile, depth: number): Promise<void> {
    const { tarMembers } = await import('./tar');
    let count = 0;
    for await (const { name, chunks, isCut } of tarMembers(file.path)) {
      count++;
      if (++this.totals.members > MAX_FILES)
        throw new Failure(`the archive holds more than ${formatCount(MAX_FILES)} files.`);
      await this.addMember(file, name, chunks, depth, isCut);
    }
    if (count === 0) throw new Failure('the archive holds no files.');
  }

  private async addMember(
    archive: PlainFile,
    member: string,
    chunks: Chunks,
    depth: number,
    isCut?: boolean,
  ): Promise<void> {
    const name = `${archive.name}/${member}`;
    await this.attempt(name, async () => {
      try {
        await this.unwrap(await this.copy({ name, isCut }, chunks), depth + 1);
      } catch (error) {
        throw asDamage(error);
      }
    });
  }

  private async copy(
    from: Pick<PlainFile, 'name' | 'original' | 'compacted' | 'note' | 'wasUtf16' | 'isCut'>,
    chunks: Chunks,
  ): Promise<PlainFile> {
    const file = { ...from, path: this.cache.newFile(), cached: true };
    const output = await open(file.path, 'wx', 0o600);
    let written = 0;
    try {
      for await (const chunk of chunks) {
        if (this.totals.packed) checkExpansion(this.totals.packed, (this.totals.unpacked += chunk.length));
        await output.writeFile(chunk);
        const unvetted = written < this.hooks.detectAfterBytes;
        written += chunk.length;
        if (unvetted && written >= this.hooks.detectAfterBytes && isPlain(readHead(file.path))) {
          this.hooks.detectOrRefuse(file, written);
        }
        this.hooks.onProgress(file.name);
      }
    } catch (error) {
      await output.close();
      rmSync(file.path, { force: true });
      throw error;
    }
    await output.close();
    return file;
  }
}
