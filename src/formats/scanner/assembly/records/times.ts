// A record's time in any locale's spelling: the plain reader is asked once for each minute, and the seconds are added.
import { KEY, PLAN_CLOCK, PLAN_DATE_VALUE, PLAN_TIME_VALUE } from '../../records/record-map';
import { addToKey, answerTo, isNew, MINUTE_KEY } from './memo';
import { learnMinute } from './plain-reader';
import { afterDigits, endOf, flagsOf, isDigit, locate, startOf, valueEnd, valueStart } from './values';

/** Below the plain reader's limit, so that the length of a fraction never decides. */
const MAX_TIME_BYTES: usize = 60;

/** Set by `minuteOf`. */
export let second: u32 = 0;

/** Where the seconds of the first :mm:ss are, or `end`. */
function secondsIn(start: usize, end: usize): usize {
  const colon = i8x16.splat(0x3a);
  const low = i8x16.bitmask(i8x16.eq(v128.load(start), colon));
  const colons = (low | (i8x16.bitmask(i8x16.eq(v128.load(start, 16), colon)) << 16)) as u32;
  const at = start + (ctz(colons & (colons >> 3)) as usize) + 4;
  return at + 2 <= end && isDigit(at) && isDigit(at + 1) && load<u8>(at) < 0x36 ? at : end;
}

/** The answer about the record's minute, or 0. */
export function minuteOf(plan: usize): usize {
  const time = load<i32>(plan, PLAN_TIME_VALUE);
  const date = load<i32>(plan, PLAN_DATE_VALUE);
  if (!locate(time) || valueEnd - valueStart > MAX_TIME_BYTES) return 0;
  const seconds = secondsIn(valueStart, valueEnd);
  store<u32>(KEY, MINUTE_KEY);
  store<u32>(KEY, load<u32>(plan, PLAN_CLOCK), 4);
  let out = addToKey(KEY + 8, valueStart, seconds);
  second = 0;
  if (seconds < valueEnd) {
    second = 10 * (load<u8>(seconds) as u32) + load<u8>(seconds, 1) - 11 * 0x30;
    let rest = seconds + 2;
    const mark = load<u8>(rest);
    const hasFraction = rest < valueEnd && (mark === 0x2e || mark === 0x2c) && isDigit(rest + 1);
    if (hasFraction) rest = afterDigits(rest + 1);
    store<u8>(out, hasFraction ? mark : 1);
    out = addToKey(out + 1, rest, valueEnd);
  }
  if (date >= 0) {
    if (flagsOf(date) !== 0 || endOf(date) - startOf(date) > MAX_TIME_BYTES) return 0;
    store<u8>(out, 2);
    out = addToKey(out + 1, startOf(date), endOf(date));
  }
  const answer = answerTo(out);
  if (isNew) learnMinute(answer, plan, valueStart, seconds, valueEnd);
  return answer;
}
