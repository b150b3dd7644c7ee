// The parts of values that fill text columns, as record-values.ts takes them.
import { NO_TEXT } from '../../../../table/batch-layout';
import {
  AS_LOGGED,
  FORWARDED_CLIENT,
  JSON_NUMBER,
  OPERATION_METHOD,
  OPERATION_PATH,
  QUERY,
  TEXT_PARAMETER,
  TEXT_PARAMETER_LENGTH,
  TEXT_PART,
  TEXT_VALUE,
  URL_HOST,
  URL_PATH,
} from '../../records/record-map';
import { find, findParameter, parameterEnd, parameterStart } from '../parameters';
import { intern, isMissing, UNJUDGED } from '../texts';
import { count } from './amounts';
import { flagsOf, locate, valueEnd, valueStart } from './values';

const SLASH: u8 = 0x2f;
const QUESTION_MARK: u8 = 0x3f;
const HASH: u8 = 0x23;
const COLON: u8 = 0x3a;
const HTTP: u64 = 0x2f2f3a70747468;
const HTTPS: u64 = 0x2f2f3a7370747468;
const ROOT = memory.data<u8>([0x2f]);

let start: usize = 0;
let end: usize = 0;

/** The first of any of four bytes, or `end`. */
function findAny(at: usize, a: u8, b: u8, c: u8, d: u8): usize {
  for (; at < end; at += 16) {
    const bytes = v128.load(at);
    const some = v128.or(i8x16.eq(bytes, i8x16.splat(a)), i8x16.eq(bytes, i8x16.splat(b)));
    const more = v128.or(i8x16.eq(bytes, i8x16.splat(c)), i8x16.eq(bytes, i8x16.splat(d)));
    const found = i8x16.bitmask(v128.or(some, more));
    if (found !== 0) return min(end, at + ctz(found));
  }
  return end;
}

function dropQuestionMark(): void {
  if (start < end && load<u8>(start) === QUESTION_MARK) start++;
}

/** An ordinary one is a path, or starts with http:// or https:// and names no user. */
function narrowUrl(part: i32): bool {
  let host = start;
  let path = start;
  if (load<u8>(start) !== SLASH) {
    if (load<u64>(start) === HTTPS) host += 8;
    else if ((load<u64>(start) & 0xffffffffffffff) === HTTP) host += 7;
    path = findAny(host, SLASH, QUESTION_MARK, HASH, 0x40);
    if (host === start || host > end || (path < end && load<u8>(path) === 0x40)) return false;
  }
  if (part === URL_HOST) {
    start = host;
    end = path;
    return true;
  }
  const pathEnd = findAny(path, QUESTION_MARK, HASH, HASH, HASH);
  if (part === URL_PATH) {
    start = path < pathEnd ? path : ROOT;
    end = path < pathEnd ? pathEnd : ROOT + 1;
    return true;
  }
  end = findAny(pathEnd, HASH, HASH, HASH, HASH);
  start = min(pathEnd + 1, end);
  dropQuestionMark();
  return true;
}

function narrowOperation(part: i32): void {
  let space = start;
  while (space < end && (load<u8>(space) as u32) - 0x41 < 26) space++;
  const hasMethod = space > start && space < end && load<u8>(space) === 0x20;
  if (part === OPERATION_METHOD) {
    end = hasMethod ? space : start;
    return;
  }
  if (hasMethod) start = space + 1;
  end = find(start, end, QUESTION_MARK);
}

function narrowToFirstAddress(): bool {
  end = findAny(start, 0x2c, 0x20, 0x20, 0x20);
  for (let at = start; at < end; at++) if (load<u8>(at) >= 0x80) return false;
  const colon = find(start, end, COLON);
  if (colon < end && find(colon + 1, end, COLON) === end) end = colon;
  return load<u8>(start) !== 0x5b && !isMissing(start, end - start);
}

/** Sets `start` and `end`, and returns whether the value is ordinary. */
export function narrow(index: i32, part: i32): bool {
  // Any other number is written anew when it becomes text.
  if ((flagsOf(index) & JSON_NUMBER) !== 0 && count(index) < 0) return false;
  if (!locate(index)) return false;
  start = valueStart;
  end = valueEnd;
  if (part === AS_LOGGED) return true;
  if (part > OPERATION_PATH) return narrowUrl(part);
  if (part === FORWARDED_CLIENT) return narrowToFirstAddress();
  if (part === QUERY) dropQuestionMark();
  else narrowOperation(part);
  return true;
}

/** UNJUDGED if the value is not ordinary. */
export function textId(column: i32, plan: usize): i32 {
  const index = load<i32>(plan, TEXT_VALUE);
  if (index < 0) return NO_TEXT;
  if (!narrow(index, load<i32>(plan, TEXT_PART))) return UNJUDGED;
  const length = load<u32>(plan, TEXT_PARAMETER_LENGTH);
  if (length === 0) return intern(column, start, end - start, true);
  if (!findParameter(start, end, load<u32>(plan, TEXT_PARAMETER), length)) return UNJUDGED;
  return intern(column, parameterStart, parameterEnd - parameterStart, true);
}
