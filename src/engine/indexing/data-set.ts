// One index over the sources that a user named, kept up with files that grow.
import { statSync } from 'node:fs';
import type { ReadOptions } from '../../formats/options';
import { withoutSecrets } from '../../common/secrets';
import { FileBytes } from '../../sources/file-bytes';
import type { ListedFile } from '../../sources/listing';
import type { UnreadFile } from '../../sources/source';
import { causeOf } from '../../sources/system-errors';
import { FileWatch } from './file-watch';
import { firstColumns, firstTexts } from './first-texts';
import type { IndexedFile } from './indexed-file';
import { Indexer, type UnindexedPart } from './indexer';
import { LineWindow } from '../readback/line-window';
import { listSources, type ListedSources } from './list-sources';
import { LogIndex } from './log-index';
import { MemoryBudget, processMemory } from './memory';
import type { OpenRequest, EngineHost } from './open-request';
import { poolSetup, type PoolSetup } from './piece-pool';
import { SourceUnpacker, type Unpacked } from './unpack-sources';
import { WatchedFiles } from './watched-files';

export class DataSet {
  readonly index: LogIndex;
  readonly options: ReadOptions;
  readonly poolSetup: PoolSetup;
  readonly watched = new WatchedFiles();
  listed: ListedSources = { files: new Map(), unread: [], extracts: new Set() };
  private indexer: Indexer | undefined;
  private readonly unpacker: SourceUnpacker;
  private unreadStreams: UnreadFile[] = [];
  private pending: UnindexedPart[] = [];

  constructor(
    readonly request: OpenRequest,
    private readonly host: EngineHost,
  ) {
    const { options = {}, tuning = {} } = request;
    this.options = options;
    this.index = new LogIndex(new MemoryBudget(tuning.memoryBytes ?? processMemory(), host.memory));
    this.poolSetup = poolSetup(host.assets, options, tuning);
    this.unpacker = new SourceUnpacker(host, options);
  }

  get unread(): UnreadFile[] {
    const stopped = this.index.files.flatMap(({ source, failure, lines }) =>
      failure ? [{ file: source.name, message: `reading stopped after line ${lines}: ${failure}` }] : [],
    );
    const refused = [...this.watched.byPath.values()].flatMap(({ unread }) => unread);
    const all: UnreadFile[] = [...this.listed.unread, ...refused, ...this.unreadStreams, ...stopped];
    return all.map(({ file, message, columns }) => ({
      columns,
      file: withoutSecrets(file),
      message: withoutSecrets(message),
    }));
  }

  /** In the order in which the sources were named, which is that of "before" and "after". */
  async load(): Promise<void> {
    this.listed = await listSources(this.request);
    const unpacked = await this.unpacker.files([...this.listed.files.values()].flat());
    for (const source of this.request.sources) {
      if (source.kind === 'path') {
        for (const file of this.listed.files.get(source) ?? [])
          this.addListed(file, unpacked.get(file) ?? (await this.unpacker.file(file)));
      } else {
        const other = await this.unpacker.other(source);
        this.addLogs(other);
        this.unreadStreams = this.unreadStreams.concat(other.unread);
      }
    }
    const { question } = this.request;
    const first = this.index.files.at(0);
    this.index.table.startWith(firstTexts(question, first?.source.path), firstColumns(question, first?.firstHeader));
    await this.readPending();
  }

  /** Reads what was added to the files and folders. `stale` means that only a new data set can be right. */
  async catchUp(): Promise<'none' | 'grown' | 'stale'> {
    const grown = this.watched.grown(this.request.follow ?? false);
    if (!grown || this.index.isStale) return 'stale';
    const before = [this.index.bytesRead, this.unread.length].join();
    for (const { watch, files } of grown)
      this.pending.push({ file: files[0], end: this.endOf(files[0].source.path, files[0].indexedBytes, watch) });
    this.listed = await listSources(this.request);
    for (const file of [...this.listed.files.values()].flat())
      if (!this.watched.byPath.has(file.path)) this.addListed(file, await this.unpacker.file(file));
    await this.readPending();
    return [this.index.bytesRead, this.unread.length].join() === before ? 'none' : 'grown';
  }

  private addListed(file: ListedFile, unpacked: Unpacked): void {
    const watch = new FileWatch(file.path, file.stats);
    this.watched.byPath.set(file.path, { watch, files: this.addLogs(unpacked, watch), unread: unpacked.unread });
  }

  /** A file that has vanished since it was detected is added to `unread`. */
  private addLogs({ logs, unread }: Unpacked, watch?: FileWatch): IndexedFile[] {
    return logs.flatMap(({ plain, detection }) => {
      try {
        const end = this.endOf(plain.path, 0, plain.cached ? undefined : watch);
        const file = this.index.addFile(plain, detection);
        this.pending.push({ file, end });
        return file;
      } catch (error) {
        unread.push({ file: plain.name, message: causeOf(error) });
        return [];
      }
    });
  }

  /** How far to read a file. The watch records that. */
  private endOf(path: string, start: number, watch: FileWatch | undefined): number {
    const stats = statSync(path);
    const completeLines = (bytes: FileBytes): number => new LineWindow(bytes, stats.size).completeLinesEnd(start);
    const findEnd = (): number => (this.request.follow ? FileBytes.with(path, completeLines) : stats.size);
    return watch?.mark(stats, findEnd) ?? stats.size;
  }

  private async readPending(): Promise<void> {
    const parts = this.pending;
    this.pending = [];
    this.indexer ??= new Indexer(this.index, this.poolSetup, this.request.tuning?.pieceBytes);
    await this.indexer.read(parts, (share) => this.host.onProgress({ message: 'Indexing', share }));
  }
}
