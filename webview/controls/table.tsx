import { Fragment, type ComponentChildren, type JSX } from 'preact';

export interface Column<Item> {
  title: string;
  cell: (item: Item) => ComponentChildren;
  /** `wide` takes the room that is left, and two of `half` share it; `number` is right-aligned; `extra` is dropped where the table is narrow. */
  kind?: 'wide' | 'half' | 'number' | 'number extra' | 'extra' | 'actions';
}

interface TableProps<Item> {
  label: string;
  items: Item[];
  columns: Column<Item>[];
  /** Shown under an item, across all columns. */
  detail?: (item: Item) => ComponentChildren;
  keyOf?: (item: Item) => string;
  /** A click anywhere on a row. The row's first button should do the same, for the keyboard. */
  onPick?: (item: Item) => void;
}

/** Up and Down move between rows, as in the editor's own lists. */
function moveFocus(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  const firsts = [...(event.currentTarget as HTMLElement).querySelectorAll('tr.item')].flatMap(
    (row) => row.querySelector('button') ?? [],
  );
  const row = (event.target as HTMLElement).closest('tr.item');
  const next = firsts[firsts.findIndex((button) => button.closest('tr.item') === row) + step] as
    HTMLElement | undefined;
  if (!next) return;
  next.focus();
  event.preventDefault();
  event.stopPropagation();
}

export function Table<Item>({ label, items, columns, detail, keyOf, onPick }: TableProps<Item>): JSX.Element {
  return (
    <table aria-label={label} onKeyDown={moveFocus}>
      <thead>
        <tr>
          {columns.map(({ title, kind }) => (
            <th key={title} class={kind} scope="col">
              <span class={kind === 'actions' ? 'unseen' : undefined}>{title}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {items.map((item, index) => {
          const more = detail?.(item);
          return (
            <Fragment key={keyOf?.(item) ?? index}>
              <tr
                class={onPick ? 'item pickable' : 'item'}
                onClick={({ target }) => !(target as Element).closest('button') && onPick?.(item)}
              >
                {columns.map(({ title, cell, kind }) => (
                  <td key={title} class={kind}>
                    {cell(item)}
                  </td>
                ))}
              </tr>
              {more && (
                <tr class="detail">
                  <td colSpan={columns.length}>{more}</td>
                </tr>
              )}
            </Fragment>
          );
        })}
      </tbody>
    </table>
  );
}
