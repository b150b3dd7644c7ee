import * as at from './batch-layout';

/** The map from one parsing thread's text ids to the table's. */
export type Translation = Int32Array;
export const newTranslation = (): Translation => new Int32Array(at.MAX_LOCAL_TEXTS);

/** Rows on their way from a parsing thread to the table. Text columns hold ids that are local to that thread. */
export interface Batch {
  rows: number;
  /** Shared memory, reused between batches to avoid garbage collection. */
  batchBuffer: SharedArrayBuffer;
  /** Records of the texts that the thread met for the first time. */
  newTexts: Uint8Array;
  /** Whether the thread forgot its texts before this batch, and counts from 1 again. */
  idsRestart: boolean;
  /** Set when the table adopts the batch. */
  translation?: Translation;
  /** Bit n is set if text column n holds anything. */
  textsUsed: number;
  /** Whether the weight column holds anything. */
  weighted: boolean;
}

export const isErrorStatus = (status: number): boolean => status >= at.FIRST_ERROR_STATUS && status !== at.NO_STATUS;

export interface NumberColumns {
  /** Seconds since 1970, UTC. */
  time: Uint32Array;
  /** Milliseconds; NaN where missing. */
  duration: Float64Array;
  /** Bytes sent; NaN where missing. */
  bytes: Float64Array;
  status: Uint16Array;
  substatus: Uint16Array;
  failed: Uint8Array;
  /** From the start of the row's piece of the file, which keeps it within 32 bits. */
  offset: Uint32Array;
}

export const NUMBER_COLUMNS = ['time', 'duration', 'bytes', 'status', 'substatus', 'failed', 'offset'] as const;

export interface BatchColumns extends NumberColumns {
  line: Uint32Array;
  weight: Float64Array;
}

export function batchColumns(buffer: ArrayBufferLike, base: number, rows: number): BatchColumns {
  return {
    time: new Uint32Array(buffer, base + at.TIME_AT, rows),
    duration: new Float64Array(buffer, base + at.DURATION_AT, rows),
    bytes: new Float64Array(buffer, base + at.BYTES_AT, rows),
    weight: new Float64Array(buffer, base + at.WEIGHT_AT, rows),
    status: new Uint16Array(buffer, base + at.STATUS_AT, rows),
    substatus: new Uint16Array(buffer, base + at.SUBSTATUS_AT, rows),
    failed: new Uint8Array(buffer, base + at.FAILED_AT, rows),
    line: new Uint32Array(buffer, base + at.LINE_AT, rows),
    offset: new Uint32Array(buffer, base + at.OFFSET_AT, rows),
  };
}

/** Apart from the others, since a pass uses few of these and each view takes time to make. */
export const batchTexts = (buffer: ArrayBufferLike, base: number, rows: number, column: number): Uint32Array =>
  new Uint32Array(buffer, base + at.TEXTS_AT + 4 * at.BATCH_ROWS * column, rows);
