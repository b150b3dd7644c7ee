// Matches a line against the shapes that the plain reader has accepted. Between its values a record must be such a
// shape byte for byte, and each value must be valid, so no malformed record passes.
import {
  BRACED_TEXT,
  EDGE_KIND,
  EDGE_LENGTH,
  EDGE_NEXT,
  EDGE_SIBLING,
  EDGE_TEXT,
  ESCAPED,
  JSON_NUMBER,
  LINE_END,
  NUMBER,
  SHAPES,
} from '../../records/record-map';
import { isMissing } from '../texts';
import { learnShape } from './plain-reader';
import { afterDigits, BACKSLASH, CR, hexDigit, isDigit, LF, nextSpecial, QUOTE, setValue } from './values';

const NO_MATCH: usize = 0;
const TRUE = 0x65757274;
const FALS = 0x736c6166;
const LOW_ESCAPE = 0x3030755c;

/** Of the record that was matched last. */
export let jsonEnd: usize = 0;

function hasText(at: usize, text: usize, length: i32): bool {
  for (; length > 16; length -= 16, at += 16, text += 16) {
    if (v128.any_true(v128.xor(v128.load(at), v128.load(text)))) return false;
  }
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(text)))) >= length;
}

function isEscape(at: usize): bool {
  const letter = load<u8>(at, 1);
  if (letter === 0x75) return (hexDigit(at + 2) | hexDigit(at + 3) | hexDigit(at + 4) | hexDigit(at + 5)) >= 0;
  const isItself = letter === QUOTE || letter === BACKSLASH || letter === 0x2f;
  return isItself || letter === 0x62 || letter === 0x66 || letter === 0x6e || letter === 0x72 || letter === 0x74;
}

/** At the start of a text, either may change what the record is: see `hidesShape`. */
function isEscapedDashOrBrace(at: usize): bool {
  const code = 16 * hexDigit(at + 4) + hexDigit(at + 5);
  return load<u32>(at) === LOW_ESCAPE && (code === 0x2d || code === 0x7b);
}

function takeString(index: i32, start: usize, isBraced: bool): usize {
  if ((load<u8>(start) === 0x7b) !== isBraced) return NO_MATCH;
  let at = nextSpecial(start, BACKSLASH);
  let flags = 0;
  for (; load<u8>(at) !== QUOTE; at = nextSpecial(at + 2, BACKSLASH)) {
    if (load<u8>(at) !== BACKSLASH || !isEscape(at)) return NO_MATCH;
    if (at === start && isEscapedDashOrBrace(at)) return NO_MATCH;
    flags = ESCAPED;
  }
  setValue(index, start, at, flags);
  return isMissing(start, at - start) ? NO_MATCH : at;
}

function takeNumber(index: i32, start: usize): usize {
  let at = start + (load<u8>(start) === 0x2d ? 1 : 0);
  if (!isDigit(at)) return NO_MATCH;
  at = load<u8>(at) === 0x30 ? at + 1 : afterDigits(at);
  if (load<u8>(at) === 0x2e && isDigit(at + 1)) at = afterDigits(at + 2);
  if ((load<u8>(at) | 0x20) === 0x65) {
    at += load<u8>(at, 1) === 0x2b || load<u8>(at, 1) === 0x2d ? 2 : 1;
    if (!isDigit(at)) return NO_MATCH;
    at = afterDigits(at);
  }
  setValue(index, start, at, JSON_NUMBER);
  return at;
}

function takeBoolean(index: i32, start: usize): usize {
  const isFalse = load<u32>(start) === FALS && load<u8>(start, 4) === 0x65;
  const end = start + (isFalse ? 5 : 4);
  setValue(index, start, end, 0);
  return isFalse || load<u32>(start) === TRUE ? end : NO_MATCH;
}

/** The last edge of the line's shape, or 0. */
function match(at: usize): usize {
  let edge = load<u32>(SHAPES, EDGE_NEXT) as usize;
  for (let index = 0; edge !== 0;) {
    const length = load<i32>(edge, EDGE_LENGTH);
    let end = NO_MATCH;
    if (hasText(at, edge + EDGE_TEXT, length)) {
      const kind = load<i32>(edge, EDGE_KIND);
      const start = at + length;
      if (kind <= BRACED_TEXT) end = inline.always(takeString(index, start, kind === BRACED_TEXT));
      else if (kind === NUMBER) end = inline.always(takeNumber(index, start));
      else if (kind !== LINE_END) end = takeBoolean(index, start);
      else if (load<u8>(start) === LF || load<u16>(start) === ((CR as u16) | ((LF as u16) << 8))) {
        jsonEnd = start;
        return edge;
      }
    }
    if (end === NO_MATCH) {
      edge = load<u32>(edge, EDGE_SIBLING);
    } else {
      edge = load<u32>(edge, EDGE_NEXT);
      at = end;
      index++;
    }
  }
  return 0;
}

/** Finds the line's values, and returns its plan, or 0. */
export function splitJson(start: usize): usize {
  let edge = match(start);
  if (edge === 0 && learnShape(start)) edge = match(start);
  return edge === 0 ? 0 : load<u32>(edge, EDGE_NEXT);
}
