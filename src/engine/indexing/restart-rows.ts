import type { LogIndex } from './log-index';

/** The first row after each header that IIS repeated within a file. Other producers repeat theirs for other reasons. */
export function restartRows({ files, table }: Pick<LogIndex, 'files' | 'table'>): number[] {
  return files.flatMap(({ number, blocks }) =>
    blocks.flatMap(({ line }) => {
      const before = table.rowAtOrAbove(number, line);
      if (before === undefined || before + 1 === table.rows) return [];
      const isRestart = table.spanOf(before + 1).file === number && table.dialectOf(before + 1) === 'IIS';
      return isRestart ? [before + 1] : [];
    }),
  );
}
