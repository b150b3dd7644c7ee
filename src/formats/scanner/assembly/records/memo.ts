// What the plain reader has answered, by the bytes that the answer depends on.
import { ANSWER_BYTES, KEY, MEMO, MEMO_BYTES, MEMO_SLOT_BYTES, MEMO_SLOTS } from '../../records/record-map';
import { RECORD_LENGTH, RECORD_TEXT } from '../../../../table/batch-layout';
import { hashOf, lastVectorAt } from '../hashing';
import { holds } from '../texts';

// The first word of a key.
export const ROW_KEY = 0;
export const MINUTE_KEY = 1;
export const OUTCOME_KEY = 2;

/** Whether the last answer is still to be filled in. It is then all zeros. */
export let isNew = false;
let memoEnd: usize = MEMO;

export function forgetAnswers(): void {
  if (memoEnd > (MEMO as usize)) memory.fill(MEMO_SLOTS, 0, memoEnd - MEMO_SLOTS);
  memoEnd = MEMO;
}

/** Between records. An entry takes 80 bytes or more, so the slots never fill up. */
export function makeRoomForAnswers(): void {
  if (memoEnd > ((MEMO + MEMO_BYTES - (MEMO_SLOTS - KEY) * 2) as usize)) forgetAnswers();
}

/** Adds bytes and a zero to the key that ends at `out`, and returns its new end. */
export function addToKey(out: usize, start: usize, end: usize): usize {
  for (let at: usize = 0; at < end - start; at += 16) v128.store(out + at, v128.load(start + at));
  store<u8>(out + end - start, 0);
  return out + end - start + 1;
}

/** Each answer lies before a text record that holds its key. */
export function answerTo(keyEnd: usize): usize {
  const length = keyEnd - KEY;
  const mask: u32 = MEMO_SLOT_BYTES - 4;
  let slot = hashOf(KEY, length) & mask;
  isNew = false;
  for (; load<u32>(slot, MEMO_SLOTS) !== 0; slot = (slot + 4) & mask) {
    const known = load<u32>(slot, MEMO_SLOTS) as usize;
    if (holds(known, KEY, length)) return known - ANSWER_BYTES;
  }
  isNew = true;
  const record = memoEnd + ANSWER_BYTES;
  store<u32>(slot, record as u32, MEMO_SLOTS);
  store<u32>(record, length as u32, RECORD_LENGTH);
  memory.copy(record + RECORD_TEXT, KEY, length);
  memoEnd = record + RECORD_TEXT + lastVectorAt(length) + 16;
  return record - ANSWER_BYTES;
}
