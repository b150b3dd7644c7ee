// Members of a zip archive. Their names are only ever shown, never used as paths.
import { once } from 'node:events';
import { pipeline, type Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32, createInflateRaw } from 'node:zlib';
import { getFileNameLowLevel, open, type Entry, type Options, type ZipFile } from 'yauzl';
import { Failure } from '../../common/failure';

export interface ZipMember {
  name: string;
  /** As declared; reading fails if the content differs. */
  size: number;
  read(): AsyncIterable<Uint8Array>;
}

const [STORED, DEFLATED] = [0, 8];
const CHUNK_BYTES = 1 << 20;

async function* readMember(zip: ZipFile, entry: Entry): AsyncIterable<Uint8Array> {
  if (entry.isEncrypted()) throw new Failure('it is protected by a password. Unpack it first.');
  if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
    throw new Failure(
      'it is packed by a method other than Deflate (Windows uses Deflate64 past 2 GB). Unpack it first.',
    );
  }
  const isDeflated = entry.compressionMethod === DEFLATED;
  const open = promisify<Entry, object, Readable>(zip.openReadStream.bind(zip));
  const stored = await open(entry, { decodeFileData: false });
  // The library's own inflater works in steps so small that the one thread which passes them on is the limit.
  // An error of either stream surfaces in the loop.
  const content = isDeflated ? pipeline(stored, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => undefined) : stored;
  let [checksum, size] = [0, 0];
  for await (const chunk of content as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > entry.uncompressedSize) break;
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (size !== entry.uncompressedSize)
    throw new Error(`its content is not the ${entry.uncompressedSize} bytes that it declares`);
  if (checksum !== entry.crc32) throw new Error('wrong checksum');
}

export async function openZip(path: string, most: number): Promise<{ members: ZipMember[]; close(): void }> {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await promisify<string, Options, ZipFile>(open)(path, options);
  const members: ZipMember[] = [];
  zip.on('entry', (entry: Entry) => {
    const name = getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
    if (!name.endsWith('/')) members.push({ name, size: entry.uncompressedSize, read: () => readMember(zip, entry) });
    if (members.length < most) zip.readEntry();
    else zip.emit('end');
  });
  try {
    const listed = once(zip, 'end');
    zip.readEntry();
    await listed;
  } catch (error) {
    zip.close();
    throw error;
  }
  return { members: members.sort((a, b) => (a.name < b.name ? -1 : 1)), close: () => zip.close() };
}
