import { resized, translate, type IdArray } from './arrays';
import { newTranslation, type Batch, type Translation } from './batch';
import { RECORD_COLUMN, RECORD_HASH, RECORD_ID, RECORD_LENGTH, RECORD_TEXT } from './batch-layout';
import { Dictionary, type SharedDictionary } from './dictionary';

export interface SharedColumn {
  ids: IdArray;
  dictionary: SharedDictionary;
}

/** One id per row, in an array that widens as the dictionary grows. */
export class TextColumn {
  dictionary = new Dictionary();
  ids: IdArray = new Uint16Array(0);

  share(): SharedColumn {
    return { ids: this.ids, dictionary: this.dictionary.share() };
  }

  take({ ids, dictionary }: SharedColumn): this {
    return Object.assign(this, { ids, dictionary: Dictionary.of(dictionary) });
  }

  /** Makes room for `capacity` rows and for every id given out so far, keeping the first `used` rows. */
  fit(capacity: number, used: number): void {
    const wideEnough = this.dictionary.size <= 2 ** (8 * this.ids.BYTES_PER_ELEMENT);
    if (wideEnough && this.ids.length >= capacity) return;
    const kept = this.ids.subarray(0, this.dictionary.size > 1 ? used : 0);
    this.ids = resized(wideEnough ? kept : new Uint32Array(kept), capacity);
  }

  write(firstRow: number, local: Uint32Array, translation: Translation): void {
    if (this.dictionary.size > 1) translate(this.ids.subarray(firstRow), local, translation);
  }
}

function internRecords(columns: TextColumn[], words: Uint32Array, translation: Translation): void {
  for (let record = 0; record < words.length;) {
    const bytes = words[record + RECORD_LENGTH / 4];
    const { dictionary } = columns[words[record + RECORD_COLUMN / 4]];
    const text = record + RECORD_TEXT / 4;
    const id = dictionary.intern(words, text, bytes, words[record + RECORD_HASH / 4] | 0);
    translation[words[record + RECORD_ID / 4]] = id;
    record = text + ((bytes + 15) >>> 4) * 4;
  }
}

/**
 * Puts a batch's new texts into the columns' dictionaries, and gives it the map from its thread's ids to theirs.
 * A thread's batches must come in the order in which it made them.
 */
export function adopt(columns: TextColumn[], batch: Batch, previous: Translation): Translation {
  const translation = batch.idsRestart ? newTranslation() : previous;
  const { buffer, byteOffset, length } = batch.newTexts;
  internRecords(columns, new Uint32Array(buffer, byteOffset, length / 4), translation);
  return (batch.translation = translation);
}
