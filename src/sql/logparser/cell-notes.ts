import type { Binding } from '../notebook-file';
import type { Query } from './syntax/tree';

/** After LIKE, the same is an ordinary pattern. */
const PARAMETER = /[=<>(,;]\s*'(%[a-z_]\w*%)'/i;

/** What a query does otherwise in a notebook. `readsOwn` is whether it reads just the notebook's logs. */
export function cellNotes({ into, at }: Query, { filter }: Binding, readsOwn: boolean): string[] {
  const parameter = PARAMETER.exec(at.text)?.[1];
  return [
    ...(parameter ? [`A notebook replaces no variable, so ${parameter} is taken as it stands.`] : []),
    ...(into ? ['INTO writes nothing in a notebook. Export the rows instead.'] : []),
    ...(filter && !readsOwn ? ["This cell names its own logs, so the notebook's filter does not apply."] : []),
  ];
}
