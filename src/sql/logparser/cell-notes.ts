import type { Binding } from '../notebook-file';
import type { Query } from './syntax/tree';

/** What a query does otherwise in a notebook. `readsOwn` is whether it reads just the notebook's logs. */
export function cellNotes({ into }: Query, { filter }: Binding, readsOwn: boolean): string[] {
  return [
    ...(into ? ['INTO writes nothing in a notebook. Export the rows instead.'] : []),
    ...(filter && !readsOwn ? ["This cell names its own logs, so the notebook's filter does not apply."] : []),
  ];
}
