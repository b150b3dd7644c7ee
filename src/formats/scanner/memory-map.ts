// The scanner's memory, as both sides see it. It never grows, so views of it stay valid. Whole numbers only.
import { BATCH_BYTES, MAX_LOCAL_TEXTS, MAX_TEXT_COLUMNS } from '../../table/batch-layout';
import { MAX_LINE_BYTES, PIECE_BYTES } from '../limits';

/** The scanner reads whole vectors, and so a little past what it needs. */
const SLACK = 4096;

// The plan: 32-bit words that describe the governing layout. A field is its index, or -1.
export const PLAN = 1024;
export const PLAN_FIELD_COUNT = 0;
export const PLAN_SEPARATOR = 4;
export const PLAN_QUOTED = 8;
export const PLAN_DATE = 12;
export const PLAN_TIME = 16;
export const PLAN_STATUS = 20;
export const PLAN_SUBSTATUS = 24;
export const PLAN_DURATION = 28;
export const PLAN_BYTES = 32;
export const PLAN_WHOLE_UNIT_MS = 36;
export const PLAN_FRACTION_UNIT_MS = 40;
export const PLAN_COLUMN_COUNT = 44;
export const PLAN_COLUMNS = 64;

// Each text column's part of the plan: its TextCell.
export const COLUMN_POSITION = 0;
export const COLUMN_PART = 4;
export const COLUMN_FALLBACK = 8;
export const COLUMN_PARAMETER_LENGTH = 12;
export const COLUMN_PARAMETER = 16;
export const COLUMN_PLAN_BYTES = 128;

// The parts of a value.
export const WHOLE = 0;
export const BEFORE_QUESTION_MARK = 1;
export const AFTER_QUESTION_MARK = 2;
/** Of a list such as X-Forwarded-For, without its port. */
export const FIRST_ADDRESS = 3;

/** The scanner reads this many rows together: few enough to stay in the processor's nearest caches. */
export const BLOCK_ROWS = 224;
export const BOUNDS = PLAN + SLACK;
export const BOUNDS_BYTES = 16 << 10;
export const NARROWED = BOUNDS + BOUNDS_BYTES + SLACK;
export const NARROWED_STRIDE = 8;

export const CANDIDATES = NARROWED + BLOCK_ROWS * NARROWED_STRIDE;
export const BATCH = CANDIDATES + BLOCK_ROWS * 4 + SLACK;

export const INPUT = BATCH + BATCH_BYTES;
const INPUT_BYTES = PIECE_BYTES + 16;

/** A byte of a code page takes at most three in UTF-8. */
export const SCRATCH = INPUT + INPUT_BYTES + SLACK;
export const SCRATCH_BYTES = 3 * MAX_LINE_BYTES;

/** For each column, a cache in front of its slots: a vector and an id in each entry. */
export const SHORT_TEXTS = SCRATCH + SCRATCH_BYTES + SLACK;
export const SHORT_TEXT_BYTES = 20;
export const SHORT_TEXT_BITS = 9;

export const SLOTS = SHORT_TEXTS + MAX_TEXT_COLUMNS * (SHORT_TEXT_BYTES << SHORT_TEXT_BITS);
export const COLUMN_SLOT_BYTES = 16 * MAX_LOCAL_TEXTS;

/** Laid out in records/record-map.ts. */
export const RECORD_AREA = SLOTS + MAX_TEXT_COLUMNS * COLUMN_SLOT_BYTES;
export const RECORD_AREA_BYTES = 8 << 20;

export const RECORDS = RECORD_AREA + RECORD_AREA_BYTES;
/**
 * Past this the texts are forgotten before the next block; one block fits beyond, even if columns share values.
 * A block is no longer than MAX_LINE_BYTES, since no more is scanned at a time.
 */
export const RECORDS_FULL = RECORDS + (24 << 20);
export const MEMORY_BYTES = RECORDS_FULL + 4 * SCRATCH_BYTES + SLACK;
