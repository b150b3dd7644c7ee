import { headerLines } from '../../formats/framing/header';
import { Failure } from '../../common/failure';
import { lastPassing } from '../../table/arrays';
import type { Place, RequestTable } from '../../table/request-table';
import type { DataSet } from '../indexing/data-set';
import { EntryReader } from './entry-reader';
import { changedFailure, type IndexedFile } from '../indexing/indexed-file';

export interface Excerpt {
  /** A file on disk that has these lines, if there is one. */
  original?: string;
  /** Whether its lines are only the starts of these. */
  compacted?: boolean;
  /** The directives that govern the first line. */
  header: string[];
  firstLine: number;
  lines: string[];
  totalLines: number;
}

/** IIS's own limit; an editor cannot usefully show more of one line. */
const SHOWN_BYTES = 64 << 10;

export function fileNamed(data: DataSet, name: string): IndexedFile {
  const file = data.index.files.find(({ source }) => source.name === name);
  if (!file) throw new Failure(`${name} is no longer among the analyzed logs.`, 'changed');
  return file;
}

/** The nearest line at or above one whose offset the index has. */
function knownLineAbove(table: RequestTable, file: IndexedFile, line: number): { line: number; offset: number } {
  const { checkpoints } = file;
  const checkpoint = checkpoints[lastPassing(checkpoints.length, (index) => checkpoints[index].line <= line)];
  const row = table.rowAtOrAbove(file.number, line);
  if (row === undefined || table.placeOf(row).line <= checkpoint.line) return checkpoint;
  return { line: table.placeOf(row).line, offset: table.offsetOf(row) };
}

/** The lines within `reach` of a place, as they were when they were indexed. */
export function excerpt(data: DataSet, place: Place, reach: number): Excerpt {
  const file = fileNamed(data, place.file);
  if (!(place.line >= 1 && place.line <= file.lines)) throw changedFailure(file);
  const { table } = data.index;
  const firstLine = Math.max(1, place.line - reach);
  const lastLine = Math.min(file.lines, place.line + reach);
  let { line, offset } = knownLineAbove(table, file, firstLine);
  const row = table.rowAtOrAbove(file.number, place.line);

  const entries = new EntryReader(data, 256 << 10);
  try {
    const anchor = row === undefined ? undefined : { line: entries.read(row).line, offset: table.offsetOf(row) };
    const { window, reader } = entries.open(file);
    const lines: string[] = [];
    for (; line <= lastLine; line++) {
      if (line === anchor?.line && offset !== anchor.offset) throw changedFailure(file);
      const text = window.lineAt(offset);
      if (line >= firstLine) {
        const cut = text.bytes.length > SHOWN_BYTES;
        lines.push(
          reader.row.codePage.decode(text.bytes.subarray(0, SHOWN_BYTES)).replace(/^\uFEFF/, '') + (cut ? '…' : ''),
        );
      }
      if (line < lastLine) offset = window.nextLineStart(text);
    }
    const header = file.writtenHeaderAt(firstLine);
    const showsOwnHeader = firstLine === file.blockAt(firstLine)?.line;
    return {
      original: file.source.original,
      compacted: file.source.compacted,
      header: header.fields && !showsOwnHeader ? headerLines(header) : [],
      firstLine,
      lines,
      totalLines: file.lines,
    };
  } finally {
    entries.close();
  }
}
