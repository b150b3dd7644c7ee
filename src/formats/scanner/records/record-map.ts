// The memory in which the scanner reads JSON records and delimited rows, as both sides see it. Whole numbers only.
import { MAX_FIELDS } from '../../limits';
import { RECORD_AREA, RECORD_AREA_BYTES } from '../memory-map';

// What the last call took: see ScannedRecords.
export const TAKEN_ROWS = RECORD_AREA;
export const TAKEN_LINES = RECORD_AREA + 4;
export const TAKEN_TEXTS = RECORD_AREA + 8;
export const TAKEN_OUTCOME = RECORD_AREA + 12;
export const TAKEN_LAST_START = RECORD_AREA + 16;

// The values of the record in hand, without their quotes.
export const VALUES = RECORD_AREA + 32;
export const VALUE_START = 0;
export const VALUE_END = 4;
export const VALUE_FLAGS = 8;
export const VALUE_BYTES = 16;
export const ESCAPED = 1;
export const JSON_NUMBER = 2;

// The memo holds what the plain reader has answered, by a key that the scanner builds.
export const KEY = VALUES + (MAX_FIELDS + 1) * VALUE_BYTES;
export const MAX_KEY_VALUE_BYTES = 128;
export const MEMO_SLOTS = KEY + 8192;
export const MEMO_SLOT_BYTES = 1 << 18;
export const MEMO = MEMO_SLOTS + MEMO_SLOT_BYTES;
export const MEMO_BYTES = 2 << 20;
export const ANSWER_BYTES = 48;

// The answer about a time: the start of its minute, or 0 if the plain reader must take it.
export const MINUTE_START = 0;
export const MINUTE_NOTES = 4;

// The answer about all of a record but its time, amounts and texts.
export const OUTCOME_KIND = 0;
export const OUTCOME_ID = 4;
export const OUTCOME_ROUND = 8;
export const OUTCOME_STATUS = 12;
export const OUTCOME_SUBSTATUS = 16;
export const OUTCOME_FAILED = 20;
export const OUTCOME_WEIGHT = 24;
/** How many of the duration's units make a millisecond; 0 for seconds. */
export const OUTCOME_PER_MS = 32;
export const ENTRY = 1;
export const OTHER = 2;

/** Edges, tables and plans. */
export const SHAPES = MEMO + MEMO_BYTES;
export const SHAPES_END = RECORD_AREA + RECORD_AREA_BYTES;

// The shapes of JSON records form a tree. An edge is the text between two values, and the kind of the second.
export const EDGE_SIBLING = 0;
/** The first edge that may follow, or after the last value, the plan. */
export const EDGE_NEXT = 4;
export const EDGE_KIND = 8;
export const EDGE_LENGTH = 12;
export const EDGE_TEXT = 16;
export const TEXT = 0;
/** Text that starts with a brace, and so may be JSON itself. */
export const BRACED_TEXT = 1;
export const NUMBER = 2;
export const BOOLEAN = 3;
export const LINE_END = 4;

// Delimited text has a plan for each choice of the deciding columns that have a value.
export const TABLE_SEPARATOR = 0;
export const TABLE_FIELDS = 4;
export const TABLE_DECIDING_COUNT = 8;
export const TABLE_DECIDING = 12;
export const MAX_DECIDING = 64;

// A plan says which value gives what. A value is its index, or -1.
export const PLAN_CLOCK = 0;
export const PLAN_TIME_VALUE = 4;
export const PLAN_DATE_VALUE = 8;
export const PLAN_MS_VALUE = 12;
export const PLAN_BYTES_VALUE = 16;
/** One that must be a URL for the record to be a request. */
export const PLAN_NEEDED_URL = 20;
export const PLAN_TEXT_COUNT = 24;
export const PLAN_KEY_COUNT = 28;
/** Each text column's part of the plan, and after those the values of the outcome's key. */
export const PLAN_TEXTS = 32;
export const TEXT_VALUE = 0;
export const TEXT_PART = 4;
export const TEXT_PARAMETER = 8;
export const TEXT_PARAMETER_LENGTH = 12;
export const TEXT_PLAN_BYTES = 16;

// The parts of a value that RecordValues takes.
export const AS_LOGGED = 0;
export const QUERY = 1;
export const FORWARDED_CLIENT = 2;
export const OPERATION_METHOD = 3;
export const OPERATION_PATH = 4;
export const URL_HOST = 5;
export const URL_PATH = 6;
export const URL_QUERY = 7;
