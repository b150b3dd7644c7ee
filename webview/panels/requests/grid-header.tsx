import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { useDashboard } from '../../dashboard-context';
import { Icon } from '../../controls/toolkit';
import type { RequestOrder } from '../../protocol';
import type { GridColumn } from './columns';

const MIN_WIDTH = 48;

/** The largest first for an amount; then the other way; then the log's own order. */
function nextOrder(order: RequestOrder, { name, isNumber }: GridColumn): RequestOrder {
  if (order === 'log' || order.by !== name) return { by: name, descending: isNumber };
  return order.descending === isNumber ? { by: name, descending: !isNumber } : 'log';
}

export function HeaderCell({ column, order }: { column: GridColumn; order: RequestOrder }): JSX.Element {
  const { view, change } = useDashboard();
  const grabbed = useRef({ x: 0, width: 0 });
  const { name, title, isNumber } = column;
  const sorted = order !== 'log' && order.by === name ? (order.descending ? 'descending' : 'ascending') : undefined;
  const grab = ({ currentTarget, pointerId, clientX }: JSX.TargetedPointerEvent<HTMLElement>): void => {
    currentTarget.setPointerCapture(pointerId);
    grabbed.current = { x: clientX, width: currentTarget.parentElement?.offsetWidth ?? 0 };
  };
  const resize = ({ currentTarget, pointerId, clientX }: JSX.TargetedPointerEvent<HTMLElement>): void => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const width = Math.max(MIN_WIDTH, grabbed.current.width + clientX - grabbed.current.x);
    change({ widths: [...new Map(view.widths).set(name, Math.round(width))] });
  };
  return (
    <div role="columnheader" class={isNumber ? 'number' : undefined} aria-sort={sorted}>
      <button class="sort" title={`Sort by ${title}`} onClick={() => change({ sort: nextOrder(order, column) })}>
        <span>{title}</span>
        {sorted && <Icon name={sorted === 'ascending' ? 'arrow-small-up' : 'arrow-small-down'} />}
      </button>
      <span class="resizer" onPointerDown={grab} onPointerMove={resize} />
    </div>
  );
}
