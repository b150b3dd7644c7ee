// Applies a dialect to a row of named columns. It reads the row reader's cells, and so holds until the next row.
import type { RecordValue } from '../dialects/dialect';
import type { NamedLayout } from '../layout';
import type { RowReader } from '../row-reader';
import { RecordValues } from './record-values';

export class CellValues extends RecordValues {
  constructor(
    private readonly row: RowReader,
    private readonly layout: NamedLayout,
  ) {
    super(layout.dialect);
  }

  raw(name: RecordValue): unknown {
    const positions = this.layout.columns[name];
    if (!positions) return undefined;
    for (const position of positions) {
      const value = this.row.value(position);
      if (value !== null) return value;
    }
    return undefined;
  }

  logged(name: string): unknown {
    return this.row.value(this.layout.byName.get(name) ?? -1);
  }
}
