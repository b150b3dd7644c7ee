// Takes ordinary JSON records or delimited rows, and stops at the first that is anything else. What a record's codes
// and flags mean is never worked out here: the plain reader is asked once for each combination of them.
import {
  BATCH_ROWS,
  BYTES_AT,
  DURATION_AT,
  FAILED_AT,
  LINE_AT,
  NO_TEXT,
  OFFSET_AT,
  STATUS_AT,
  SUBSTATUS_AT,
  TEXTS_AT,
  TIME_AT,
  WEIGHT_AT,
} from '../../../../table/batch-layout';
import { MAX_DURATION_MS } from '../../../limits';
import { BATCH } from '../../memory-map';
import * as map from '../../records/record-map';
import { textsFull, UNJUDGED } from '../texts';
import { count, milliseconds, readAmount, UNUSUAL } from './amounts';
import { innerLines, rowEnd, splitRow } from './delimited';
import { jsonEnd, splitJson } from './json';
import { addToKey, answerTo, isNew, makeRoomForAnswers, OUTCOME_KEY } from './memo';
import { learnOutcome } from './plain-reader';
import { narrow, textId } from './texts';
import { minuteOf, second } from './times';
import { BACKSLASH, CR, endOf, LF, QUOTE, setEscape, startOf } from './values';

let round: i32 = 1;
let textsUsed: i32 = 0;
let time: u32 = 0;

/** The answer about the record, or 0. It leaves the record's time in `time`, and its duration read. */
function outcomeOf(plan: usize, start: usize, end: usize): usize {
  let timeNotes = 0;
  if (load<i32>(plan, map.PLAN_TIME_VALUE) >= 0) {
    const minute = minuteOf(plan);
    if (minute === 0 || load<u32>(minute, map.MINUTE_START) === 0) return 0;
    time = load<u32>(minute, map.MINUTE_START) + second;
    timeNotes = load<i32>(minute, map.MINUTE_NOTES);
  }
  const url = load<i32>(plan, map.PLAN_NEEDED_URL);
  if (url >= 0 && !narrow(url, map.URL_HOST)) return 0;
  const ms = load<i32>(plan, map.PLAN_MS_VALUE);
  const spelling = ms < 0 ? 0 : readAmount(ms);
  if (spelling === UNUSUAL) return 0;

  store<u32>(map.KEY, OUTCOME_KEY);
  store<u32>(map.KEY, plan as u32, 4);
  store<u16>(map.KEY, timeNotes, 8);
  store<u16>(map.KEY, spelling, 10);
  let out: usize = map.KEY + 12;
  const keys = plan + map.PLAN_TEXTS + load<i32>(plan, map.PLAN_TEXT_COUNT) * map.TEXT_PLAN_BYTES;
  for (let n = 0; n < load<i32>(plan, map.PLAN_KEY_COUNT); n++) {
    const index = load<i32>(keys + (n << 2));
    if (endOf(index) - startOf(index) > (map.MAX_KEY_VALUE_BYTES as usize)) return 0;
    out = addToKey(out, startOf(index), endOf(index));
  }
  const outcome = answerTo(out);
  if (isNew) learnOutcome(outcome, plan, start, end);
  return outcome;
}

/** Returns whether all its values were ordinary. */
function takeEntry(plan: usize, outcome: usize, row: i32): bool {
  const ms = load<i32>(plan, map.PLAN_MS_VALUE);
  const sent = load<i32>(plan, map.PLAN_BYTES_VALUE);
  const duration = ms < 0 ? NaN : milliseconds(ms, load<f64>(outcome, map.OUTCOME_PER_MS));
  const bytes = sent < 0 ? NaN : count(sent);
  if (duration > (MAX_DURATION_MS as f64) || bytes < 0) return false;
  for (let column = 0; column < load<i32>(plan, map.PLAN_TEXT_COUNT); column++) {
    const id = textId(column, plan + map.PLAN_TEXTS + column * map.TEXT_PLAN_BYTES);
    if (id === UNJUDGED) return false;
    if (id !== NO_TEXT) textsUsed |= 1 << column;
    store<i32>((column * BATCH_ROWS + row) << 2, id, BATCH + TEXTS_AT);
  }
  store<u32>(row << 2, time, BATCH + TIME_AT);
  store<f64>(row << 3, duration, BATCH + DURATION_AT);
  store<f64>(row << 3, bytes, BATCH + BYTES_AT);
  store<f64>(row << 3, load<f64>(outcome, map.OUTCOME_WEIGHT), BATCH + WEIGHT_AT);
  store<u16>(row << 1, load<i32>(outcome, map.OUTCOME_STATUS), BATCH + STATUS_AT);
  store<u16>(row << 1, load<i32>(outcome, map.OUTCOME_SUBSTATUS), BATCH + SUBSTATUS_AT);
  store<u8>(row, load<i32>(outcome, map.OUTCOME_FAILED), BATCH + FAILED_AT);
  return true;
}

export function startRound(): void {
  round++;
}

/**
 * Returns where it stopped. `table` is 0 for JSON. So that the caller can note them, it also stops after other
 * telemetry, and after the first entry of each outcome in a round.
 */
export function scanRecords(start: usize, end: usize, table: usize, firstRow: i32, line: i32, offsetBias: i32): usize {
  setEscape(table === 0 ? BACKSLASH : QUOTE);
  textsUsed = 0;
  let row = firstRow;
  let lines = 0;
  let reported = -1;
  while (start < end && row < BATCH_ROWS && reported < 0 && !textsFull()) {
    makeRoomForAnswers();
    const plan = table === 0 ? splitJson(start) : splitRow(start, end, table);
    const lineEnd = table === 0 ? jsonEnd : rowEnd;
    const outcome: usize = plan === 0 ? 0 : outcomeOf(plan, start, lineEnd);
    const kind = outcome === 0 ? 0 : load<i32>(outcome, map.OUTCOME_KIND);
    if (kind !== map.OTHER && (kind !== map.ENTRY || !takeEntry(plan, outcome, row))) break;
    if (load<i32>(outcome, map.OUTCOME_ROUND) !== round) reported = load<i32>(outcome, map.OUTCOME_ID);
    if (kind === map.ENTRY) {
      store<i32>(outcome, round, map.OUTCOME_ROUND);
      store<i32>(row << 2, line + lines, BATCH + LINE_AT);
      store<i32>(row << 2, (start as i32) + offsetBias, BATCH + OFFSET_AT);
      row++;
    }
    store<u32>(map.TAKEN_LAST_START, start as u32);
    lines += table === 0 ? 1 : 1 + innerLines;
    start = lineEnd + (load<u8>(lineEnd) === CR && load<u8>(lineEnd, 1) === LF ? 2 : 1);
  }
  store<i32>(map.TAKEN_ROWS, row - firstRow);
  store<i32>(map.TAKEN_LINES, lines);
  store<i32>(map.TAKEN_TEXTS, textsUsed);
  store<i32>(map.TAKEN_OUTCOME, reported);
  return start;
}
