// What wraps a log, known by its first bytes and never by its name.
import { isUtf8 } from 'node:buffer';

export type Container = 'gzip' | 'zip' | 'tar' | 'utf-16le' | 'utf-16be';

export const CONTAINER_HEAD_BYTES = 512;
const TAR_MAGIC_AT = 257;
const UTF16_HEAD_BYTES = 256;

const UNSUPPORTED: [string, string][] = [
  ['377abcaf271c', 'a 7z archive'],
  ['526172211a07', 'a RAR archive'],
  ['425a68393141', 'a bzip2 archive'],
  ['fd377a585a00', 'an xz archive'],
  ['28b52ffd', 'a Zstandard archive'],
  ['d0cf11e0a1b1', 'an Office document, such as an old Excel workbook'],
  ['456c6646696c', 'a Windows event log'],
  ['fffe0000', 'UTF-32 text'],
  ['0000feff', 'UTF-32 text'],
];

export function unsupportedContainer(head: Buffer): string | undefined {
  const hex = head.toString('hex', 0, 6);
  return UNSUPPORTED.find(([magic]) => hex.startsWith(magic))?.[1];
}

/** Without a mark, UTF-16 shows as a zero in nearly every other byte. */
function unmarkedUtf16(head: Buffer): Container | undefined {
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index & 1] += Number(byte === 0)));
  const most = 0.8 * (head.length / 2);
  if (head.length < 16) return undefined;
  if (zeros[1] > most && zeros[0] === 0) return 'utf-16le';
  return zeros[0] > most && zeros[1] === 0 ? 'utf-16be' : undefined;
}

export function containerOf(head: Buffer): Container | undefined {
  const hex = head.toString('hex', 0, 4);
  if (hex.startsWith('1f8b')) return 'gzip';
  if (hex === '504b0304' || hex === '504b0506') return 'zip';
  if (/^ustar(\0| {2})/.test(head.toString('latin1', TAR_MAGIC_AT)) && head.includes(0)) return 'tar';
  if (hex.startsWith('fffe')) return 'utf-16le';
  if (hex.startsWith('feff')) return 'utf-16be';
  return unmarkedUtf16(head.subarray(0, UTF16_HEAD_BYTES));
}

/** A small file as text. Windows PowerShell's > and SQL Server's tools write UTF-16. */
export function textOf(bytes: Uint8Array): string {
  const container = containerOf(Buffer.from(bytes.subarray(0, CONTAINER_HEAD_BYTES)));
  // Notepad saved in the system's code page until 2019.
  const encoding = container?.startsWith('utf') ? container : isUtf8(bytes) ? 'utf-8' : 'windows-1252';
  return new TextDecoder(encoding).decode(bytes);
}
