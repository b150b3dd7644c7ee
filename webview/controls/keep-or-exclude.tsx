import type { JSX } from 'preact';
import { useIndexed, useNarrow } from '../dashboard-context';
import { printable } from '../protocol';
import { IconButton } from './values';

export function KeepOrExclude({ term }: { term: string }): JSX.Element | null {
  const narrow = useNarrow();
  if (!useIndexed()) return null;
  return (
    <span class="keep-or-exclude">
      <IconButton icon="filter" label={`Keep only ${printable(term)}`} onClick={() => narrow(term)} />
      <IconButton icon="circle-slash" label={`Exclude ${printable(term)}`} onClick={() => narrow(`-${term}`)} />
    </span>
  );
}
