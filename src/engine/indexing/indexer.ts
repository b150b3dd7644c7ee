// Indexes parts of files. A piece cannot know its header, or whether it starts within a record, until the pieces
// before it are read. So it is parsed under a guess, and parsed again in the rare case that the guess was wrong.
import { PIECE_BYTES } from '../../formats/limits';
import type { IndexedFile } from './indexed-file';
import { LogIndex } from './log-index';
import { PiecePool, type PoolSetup } from './piece-pool';
import type { PieceTask } from './piece-reader';

/** From where the file's index ends. */
export interface UnindexedPart {
  file: IndexedFile;
  end: number;
}

function* cut(
  parts: UnindexedPart[],
  pieceBytes: number,
): Generator<{ file: IndexedFile; task: PieceTask }, undefined> {
  for (const { file, end: limit } of parts) {
    const { format, source } = file;
    for (let start = file.indexedBytes; start < limit; start += pieceBytes) {
      const end = Math.min(limit, start + pieceBytes);
      const resumeAt = start === 0 ? 0 : undefined;
      yield {
        file,
        task: { path: source.path, start, end, limit, format, header: file.guessHeaderAt(start), resumeAt },
      };
    }
  }
}

export class Indexer {
  private readonly pool: PiecePool;

  constructor(
    private readonly index: LogIndex,
    setup: PoolSetup,
    private readonly pieceBytes = PIECE_BYTES,
  ) {
    const { sources, columns } = index.table.readWithRows;
    this.pool = new PiecePool({ ...setup, columns: sources, textsOnly: false }, columns);
  }

  read(parts: UnindexedPart[], onProgress: (share: number) => void): Promise<void> {
    const { index, pool } = this;
    const bytes = parts.reduce((sum, { file, end }) => sum + end - file.indexedBytes, 0);
    index.bytesToRead += bytes;
    return pool.run(cut(parts, Math.min(this.pieceBytes, PIECE_BYTES)), bytes, ({ file, task }, guessed) => {
      const held = LogIndex.guessHeld(task, file, guessed);
      const actual = { ...task, header: file.header, resumeAt: file.resumeAt };
      index.add(file, actual, held ? guessed : pool.parseAgain(actual));
      onProgress(1 - (index.bytesToRead - index.bytesRead) / bytes);
    });
  }
}
