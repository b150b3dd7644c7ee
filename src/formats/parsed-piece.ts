// What parsing one piece of a file gives.
import type { Batch } from '../table/batch';
import type { CopyableLines } from './copyable-lines';
import type { HeaderEvent } from './framing/header';
import type { NameCollector } from './logged-names';

export interface LineCounts {
  lines: number;
  directives: number;
  blank: number;
  skipped: number;
  /** Telemetry that is no request. */
  otherTelemetry: number;
  /** Lines on which a record goes on. */
  continued: number;
}

export const noLines = (): LineCounts => ({
  lines: 0,
  directives: 0,
  blank: 0,
  skipped: 0,
  otherTelemetry: 0,
  continued: 0,
});

/** How the rows of a piece were read, from one of them until the next change. */
export interface RowRange {
  firstRow: number;
  dialect: string;
  /** Whether they took their date from a directive. */
  isUndated: boolean;
}

/** Lines count from 1 at the start of the piece. */
export interface ParsedPiece {
  batches: Batch[];
  counts: LineCounts;
  events: HeaderEvent[];
  runs: CopyableLines[];
  problems: { line: number; message: string }[];
  notes: Set<string>;
  ranges: RowRange[];
  /** Whether any row took its date from a directive. */
  usedDirectiveDate: boolean;
  /** Whether the scanner took every row as one of W3C. */
  isOrdinary: boolean;
  layouts: NameCollector['layouts'];
}
