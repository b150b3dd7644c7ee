// What stands at the left edge of a log's lines, and how it looks.
import * as vscode from 'vscode';
import { formatDuration } from '../../common/wording';
import type { LineMark, LineMarks } from '../../engine/readback/line-marks';
import { FIRST_ERROR_STATUS } from '../../table/batch-layout';

const STATUS_WIDTH = 3;
/** Enough for "59.9 s" and "2.5 min". The rare wider one takes from the gap. */
const DURATION_WIDTH = 7;
const GAP = 2;

/** A failure without an error status, as in HTTPERR or telemetry, must not pass for a slow success. */
function statusText({ failed, status }: LineMark): string {
  return failed && (status ?? 0) < FIRST_ERROR_STATUS ? 'ERR' : String(status ?? '');
}

function markText(mark: LineMark): string {
  const duration = mark.ms === null ? '' : formatDuration(mark.ms);
  return `${statusText(mark).padEnd(STATUS_WIDTH)} ${duration.padStart(DURATION_WIDTH)}`.trimEnd();
}

function colourOf(mark: LineMark | undefined): string {
  if (!mark) return 'editorLineNumber.foreground';
  if (!mark.failed) return 'editorInfo.foreground';
  return statusText(mark).startsWith('4') ? 'editorWarning.foreground' : 'editorError.foreground';
}

export interface MarginRow {
  /** In the document, from 0. */
  index: number;
  /** In the log. The header of an excerpt has none. */
  line?: number;
}

/** Every row gets the same width, so that the log's text stays aligned. `digits` is the room for line numbers. */
export function marginOf(rows: MarginRow[], marks: LineMarks | undefined, digits = 0): vscode.DecorationOptions[] {
  const byLine = new Map<number | undefined, LineMark>(marks?.marks.map((mark) => [mark.line, mark]));
  const numberWidth = digits && digits + GAP;
  const markWidth = marks ? STATUS_WIDTH + (marks.hasDurations ? 1 + DURATION_WIDTH : 0) + GAP : 0;
  return rows.map(({ index, line }) => {
    const mark = byLine.get(line);
    const number = digits > 0 && line ? String(line).padStart(digits) : '';
    const text = (number.padEnd(numberWidth) + (mark ? markText(mark) : '')).padEnd(numberWidth + markWidth);
    // A page would collapse ordinary blanks.
    const before = { contentText: text.replaceAll(' ', '\u00a0'), color: new vscode.ThemeColor(colourOf(mark)) };
    return { range: new vscode.Range(index, 0, index, 0), renderOptions: { before } };
  });
}
