// How a batch of rows lies in memory. The scanner's AssemblyScript imports this too: whole numbers only.

/** As a rule a piece is one batch, since only the buffer of its first is reused. */
export const BATCH_ROWS = 131072;

/** In one pass over a log. Those that are not used take no memory. */
export const MAX_TEXT_COLUMNS = 16;

export const DURATION_AT = 0;
export const BYTES_AT = DURATION_AT + 8 * BATCH_ROWS;
export const WEIGHT_AT = BYTES_AT + 8 * BATCH_ROWS;
export const TIME_AT = WEIGHT_AT + 8 * BATCH_ROWS;
export const LINE_AT = TIME_AT + 4 * BATCH_ROWS;
export const OFFSET_AT = LINE_AT + 4 * BATCH_ROWS;
export const TEXTS_AT = OFFSET_AT + 4 * BATCH_ROWS;
export const STATUS_AT = TEXTS_AT + 4 * BATCH_ROWS * MAX_TEXT_COLUMNS;
export const SUBSTATUS_AT = STATUS_AT + 2 * BATCH_ROWS;
export const FAILED_AT = SUBSTATUS_AT + 2 * BATCH_ROWS;
export const BATCH_BYTES = FAILED_AT + BATCH_ROWS;

export const NO_TIME = 0;
export const NO_TEXT = 0;
export const NO_STATUS = 1000;
export const NO_SUBSTATUS = 65535;
export const FIRST_ERROR_STATUS = 400;

// A text record is four 32-bit words, then its bytes, padded with zeros to a multiple of 16.
export const RECORD_ID = 0;
export const RECORD_HASH = 4;
export const RECORD_LENGTH = 8;
export const RECORD_COLUMN = 12;
export const RECORD_TEXT = 16;
export const MAX_LOCAL_TEXTS = 1 << 18;
