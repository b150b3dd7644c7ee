// From a file, a stream or blobs to plain files whose format is known.
import { createReadStream, statSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { columnsOf } from '../../common/failure';
import { detect, type Detection } from '../../formats/detect';
import { MAX_SNIFF_BYTES } from '../../formats/limits';
import type { ReadOptions } from '../../formats/options';
import type { BlobSource } from '../../sources/blobs/address';
import { FileBytes } from '../../sources/file-bytes';
import type { ListedFile } from '../../sources/listing';
import type { PlainFile, Source, UnreadFile } from '../../sources/source';
import { causeOf } from '../../sources/system-errors';
import { SIDE_BY_SIDE, Unpacker } from '../../sources/archives/unpacker';
import type { BlobThread, BlobThreadOwner } from '../threads/blob-thread';
import type { EngineHost } from './open-request';
import { startThread } from '../threads/thread';

export interface Unpacked {
  logs: { plain: PlainFile; detection: Detection }[];
  /** Files that could not be read, or are no web log. */
  unread: UnreadFile[];
}

export class SourceUnpacker {
  constructor(
    private readonly host: EngineHost,
    private readonly options: ReadOptions,
  ) {}

  file({ name, path, stats }: ListedFile): Promise<Unpacked> {
    return this.unpack((unpacker) =>
      stats.isFile() ? unpacker.addFile(name, path) : unpacker.addStream(name, createReadStream(path)),
    );
  }

  /** Side by side. A pipe is left out, since its writer may be waiting for an earlier one to be read. */
  async files(listed: ListedFile[]): Promise<Map<ListedFile, Unpacked>> {
    const files = listed.filter(({ stats }) => stats.isFile());
    return new Map(await pLimit(SIDE_BY_SIDE).map(files, async (file) => [file, await this.file(file)] as const));
  }

  /** A source that is not on disk. */
  async other(source: Exclude<Source, { kind: 'path' }>): Promise<Unpacked> {
    if (source.kind === 'blobs') return this.blobs(source);
    return this.unpack((unpacker) =>
      source.kind === 'stdin'
        ? unpacker.addStream('(standard input)', process.stdin)
        : unpacker.addStream(source.name, source.chunks),
    );
  }

  private async blobs(source: BlobSource): Promise<Unpacked> {
    const { network, token } = this.host;
    const serve: Partial<BlobThreadOwner> = { ...network, token, progress: (each) => this.host.onProgress(each) };
    const thread = startThread<BlobThread>(join(this.host.assets, 'blob-thread.js'), { serve });
    const { files, unread } = await thread.remote
      .fetch(source)
      .finally(() => Promise.all([thread.stop(), network?.close()]));
    const own = await pLimit(SIDE_BY_SIDE).map(files, ({ name, path }) =>
      this.unpack((unpacker) => unpacker.addDownload(name, path)),
    );
    const all: Unpacked[] = [{ logs: [], unread }, ...own];
    return { logs: all.flatMap((each) => each.logs), unread: all.flatMap((each) => each.unread) };
  }

  private async unpack(add: (unpacker: Unpacker) => Promise<void>): Promise<Unpacked> {
    const unpacker = new Unpacker(this.host.cache, {
      detectAfterBytes: MAX_SNIFF_BYTES + 1,
      detectOrRefuse: (file, size) => void this.detect(file, size),
      onProgress: (name) => this.host.onProgress({ message: `Unpacking ${name}` }),
    });
    await add(unpacker);
    const { files, unread } = unpacker;
    const logs = files.flatMap((plain) => {
      try {
        return { plain, detection: this.detect(plain, statSync(plain.path).size) };
      } catch (error) {
        const damage = plain.isCut ? 'the archive is damaged or cut short, and as far as it goes ' : '';
        unread.push({ file: plain.name, message: damage + causeOf(error), columns: columnsOf(error) });
        return [];
      }
    });
    return { logs, unread };
  }

  private detect({ name, path }: PlainFile, size: number): Detection {
    return FileBytes.with(path, (bytes) => detect({ name, size, read: bytes.read.bind(bytes) }, this.options));
  }
}
