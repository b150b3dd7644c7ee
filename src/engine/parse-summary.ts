import type { ParseSummary } from '../analysis/report';
import { Failure, UnmappedFailure } from '../common/failure';
import { formatCount, plural } from '../common/wording';
import { REPEATS } from '../formats/dialects/other-telemetry';
import type { UnreadFile } from '../sources/source';
import type { DataSet } from './indexing/data-set';
import type { LogIndex } from './indexing/log-index';

const NAMED_FILES = 10;

function unreadLines(unread: UnreadFile[], verdict: string): string[] {
  const lines = unread.slice(0, NAMED_FILES).map(({ file, message }) => `${verdict}${file}: ${message}`);
  const more = unread.length - NAMED_FILES;
  return more > 0 ? [...lines, `${plural(more, 'more file')} could not be read.`] : lines;
}

const otherTelemetryNote = (count: number): string[] =>
  count > 0
    ? [
        `Telemetry other than requests (${plural(count, 'record')}) is left out of these figures. SQL has a table for each kind.`,
      ]
    : [];

function repeatsNote({ files }: LogIndex): string[] {
  const repeats = files
    .flatMap(({ runs }) => runs)
    .reduce((sum, { table, lines }) => sum + (table === REPEATS ? lines : 0), 0);
  const note = `The application logs requests in more than one message. So that each counts once, only the commonest is read; the others (${plural(repeats, 'line')}) are in SQL's table ${REPEATS}.`;
  return repeats > 0 ? [note] : [];
}

export const LACKS = {
  statuses: 'no status, so only a success flag or a reason can show an error there',
  durations: 'no duration, so nothing there takes part in latency',
};

function lackNotes(index: LogIndex): string[] {
  const files = index.files.filter(({ has }) => has.entries);
  return (['statuses', 'durations'] as const).flatMap((what) => {
    const lacking = files.filter(({ has }) => !has[what]);
    if (lacking.length === 0) return [];
    const others = lacking.length > 1 ? ` and ${plural(lacking.length - 1, 'more file')} have` : ' has';
    return `${files.length === 1 ? 'This log' : lacking[0].source.name}${others} ${LACKS[what]}.`;
  });
}

/** Throws if the sources hold no web log. A header with no rows under it is one: a site with no requests. */
export function requireWebLog({ index, unread }: DataSet): void {
  if (index.table.rows + index.counts.otherTelemetry > 0) return;
  if (index.problems.length > 0) {
    const [{ file, line, message }] = index.problems;
    throw new Failure(
      `${file}: no line could be read as a request (${formatCount(index.counts.skipped)} skipped). Line ${line}: ${message}`,
    );
  }
  const cut = index.files.find(({ source }) => source.isCut);
  if (cut) throw new Failure(`${cut.source.name}: the archive is damaged or cut short before its first request.`);
  if (index.files.some(({ failure }) => !failure)) return;
  const lines = unreadLines(unread, '');
  const message = lines.length === 1 ? lines[0] : ['No web log was found.', ...lines].join(' ');
  const columns = unread.find((each) => each.columns)?.columns;
  throw columns ? new UnmappedFailure(message, columns) : new Failure(message);
}

export function parseSummaryOf({ index, unread }: DataSet): ParseSummary {
  return {
    files: index.table.files,
    dialects: [...index.table.dialects],
    bytes: index.bytesRead,
    ...index.counts,
    problems: index.problems,
    unreadFiles: unread.map(({ file, message }) => ({ file, message })),
    notes: [
      ...unreadLines(unread, 'Left out '),
      ...new Set([...index.notes, ...index.table.deferredNotes]),
      ...lackNotes(index),
      ...repeatsNote(index),
      ...otherTelemetryNote(index.counts.otherTelemetry),
    ],
  };
}
