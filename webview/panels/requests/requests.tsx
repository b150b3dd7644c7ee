import type { JSX } from 'preact';
import { useDashboard } from '../../dashboard-context';
import { useFieldNames } from '../../controls/field-dropdown';
import { CsvButton, Section } from '../../controls/section';
import { Button } from '../../controls/toolkit';
import { host } from '../../host';
import { useColumns } from './columns';
import { Details } from './details';
import { RequestGrid } from './request-grid';

export function Requests(): JSX.Element {
  const { view, change, query } = useDashboard();
  const { columns } = useColumns();
  const others = useFieldNames().filter((name) => !columns.includes(name));
  const pick = async (): Promise<void> => {
    const picked = await host.pickColumns(columns, others);
    if (picked?.length) change({ columns: picked });
  };
  const order = view.sort !== 'log' && columns.includes(view.sort.by) ? view.sort : 'log';
  const tools = (
    <>
      <Button label="Columns…" onClick={() => void pick()} />
      {(view.columns || view.widths.length > 0) && (
        <Button icon="discard" label="Reset the columns" onClick={() => change({ columns: null, widths: [] })} />
      )}
      <Button
        icon="save"
        label="Save these lines as a log"
        onClick={() => void host.save(query, { kind: 'lines', onlyErrors: false })}
      />
      <CsvButton table="requests" />
    </>
  );
  const hint = (
    <p id="grid-hint" class="muted hint">
      Arrows move, Shift extends, Ctrl+C copies, Enter goes to the line.
    </p>
  );
  return (
    <>
      <Section id="requests" title="Requests" tools={tools} foot={hint}>
        <RequestGrid order={order} />
      </Section>
      {view.request && <Details place={view.request} />}
    </>
  );
}
