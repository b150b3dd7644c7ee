import type { JSX } from 'preact';
import { useDashboard } from '../../dashboard-context';
import { Pager, useOffset } from '../../controls/pager';
import { Section } from '../../controls/section';
import { Table } from '../../controls/table';
import { Link } from '../../controls/values';
import { host } from '../../host';
import { cutMiddle, formatCount, plural, printable } from '../../protocol';

const PAGE_SIZE = 10;

export function Skipped(): JSX.Element {
  const { log, status } = useDashboard();
  const { problems, skipped, lines, directives, blank, whole, files } = log;
  const [offset, setOffset] = useOffset(problems.length);
  return (
    <Section id="skipped" title="Skipped lines">
      <p class="muted">
        {plural(lines, 'line')}: {plural(whole.entries, 'entry', 'entries')}, {plural(directives, 'directive')},{' '}
        {formatCount(blank)} blank,{' '}
        {log.otherTelemetry > 0 && `${formatCount(log.otherTelemetry)} of other telemetry, `}
        {formatCount(skipped)} skipped.
        {skipped > problems.length && ` The first ${formatCount(problems.length)} are listed.`}
      </p>
      {problems.length > 0 && (
        <Table
          label="Skipped lines"
          items={problems.slice(offset, offset + PAGE_SIZE)}
          columns={[
            {
              title: 'Line',
              kind: 'number',
              cell: ({ file, line }) => {
                const place = files.length > 1 ? `${printable(cutMiddle(file, 24))}:${line}` : formatCount(line);
                return status.stored ? place : <Link onClick={() => void host.reveal({ file, line })}>{place}</Link>;
              },
            },
            { title: 'Reason', kind: 'wide', cell: ({ message }) => <div class="sentence">{printable(message)}</div> },
          ]}
        />
      )}
      <Pager offset={offset} size={PAGE_SIZE} total={problems.length} onChange={setOffset} />
    </Section>
  );
}
