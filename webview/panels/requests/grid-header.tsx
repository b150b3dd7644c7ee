import type { JSX } from 'preact';
import { useDashboard } from '../../dashboard-context';
import { Icon } from '../../controls/toolkit';
import { IconButton } from '../../controls/values';
import type { RequestOrder } from '../../protocol';
import { useColumns, type GridColumn } from './columns';

const MIN_WIDTH = 48;

/** The largest first for an amount; then the other way; then the log's own order. */
function nextOrder(order: RequestOrder, { name, isNumber }: GridColumn): RequestOrder {
  if (order === 'log' || order.by !== name) return { by: name, descending: isNumber };
  return order.descending === isNumber ? { by: name, descending: !isNumber } : 'log';
}

export function HeaderCell({ column, order }: { column: GridColumn; order: RequestOrder }): JSX.Element {
  const { view, change } = useDashboard();
  const { columns, toggle } = useColumns();
  const { name, title, isNumber } = column;
  const sorted = order !== 'log' && order.by === name ? (order.descending ? 'descending' : 'ascending') : undefined;
  const resize = ({ currentTarget, pointerId, clientX }: JSX.TargetedPointerEvent<HTMLElement>): void => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const width = Math.max(MIN_WIDTH, clientX - (currentTarget.parentElement?.getBoundingClientRect().left ?? 0));
    change({ widths: [...new Map(view.widths).set(name, Math.round(width))] });
  };
  return (
    <div role="columnheader" class={isNumber ? 'number' : undefined} aria-sort={sorted}>
      <button class="sort" title={`Sort by ${title}`} onClick={() => change({ sort: nextOrder(order, column) })}>
        <span>{title}</span>
        {sorted && <Icon name={sorted === 'ascending' ? 'arrow-small-up' : 'arrow-small-down'} />}
      </button>
      {columns.length > 1 && (
        <IconButton icon="close" label={`Remove the column ${title}`} onClick={() => toggle(name)} />
      )}
      <span
        class="resizer"
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={resize}
      />
    </div>
  );
}
