import type { JSX } from 'preact';
import { useDashboard } from '../../dashboard-context';
import { Button, Checkbox } from '../../controls/toolkit';
import { host } from '../../host';
import { formatBytes, plural, printable } from '../../protocol';

export function Heading(): JSX.Element {
  const { status, log, view, change, query, ranking } = useDashboard();
  const about = [log.files.length > 1 && plural(log.files.length, 'file'), ...log.dialects, formatBytes(log.bytes)];
  return (
    <div class="section-head">
      <h1 title={printable(status.title)}>
        {printable(status.title)} <span class="muted">{about.filter(Boolean).join(' · ')}</span>
      </h1>
      <div class="tools">
        {status.canFollow && (
          <Checkbox
            label="Follow"
            title="Keep up as the log grows"
            checked={view.following}
            onChange={(following) => change({ following })}
          />
        )}
        <Checkbox label="Local time" checked={view.localTime} onChange={(localTime) => change({ localTime })} />
        {status.stored ? (
          <Button icon="json" label="Open as JSON" onClick={() => void host.openStored()} />
        ) : (
          <>
            <Button
              icon="save"
              label="Save Error Lines"
              onClick={() => void host.save(query, { kind: 'lines', onlyErrors: true })}
            />
            <Button icon="notebook" label="New Query Notebook" onClick={() => void host.newNotebook(query)} />
            <Button
              icon="share"
              label="Export Report"
              onClick={() => void host.save(query, { kind: 'page', ranking })}
            />
          </>
        )}
      </div>
    </div>
  );
}
