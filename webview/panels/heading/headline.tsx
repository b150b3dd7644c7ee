import type { JSX } from 'preact';
import { showsErrors, useDashboard, useIndexed, useNarrow } from '../../dashboard-context';
import { Checkbox } from '../../controls/toolkit';
import { FALSE_ALARMS } from '../../controls/values';
import { formatCount, formatDuration, formatShare, plural } from '../../protocol';
import { useAnswer } from '../../use-answer';

interface FigureProps {
  id: string;
  label: string;
  value: string;
  action: string;
  onClick?: () => void;
}

function Figure({ id, label, value, action, onClick }: FigureProps): JSX.Element {
  const Tag = onClick ? 'button' : 'div';
  return (
    <Tag class="figure" id={`figure-${id}`} title={onClick && action} onClick={onClick}>
      <strong>{value}</strong> <span class="muted">{label}</span>
    </Tag>
  );
}

function FalseAlarms(): JSX.Element | null {
  const { log, view, change } = useDashboard();
  const { handshakes, hangUps } = log.whole;
  const kinds = [
    handshakes > 0 && plural(handshakes, 'sign-in handshake'),
    hangUps > 0 && plural(hangUps, 'client hang-up'),
  ].filter(Boolean);
  if (kinds.length === 0 && !view.hideFalseAlarms) return null;
  return (
    <Checkbox
      label={`Hide false alarms (${kinds.join(', ') || 'none'})`}
      title={`Handshake: ${FALSE_ALARMS.handshake}\nHang-up: ${FALSE_ALARMS['hang-up']}`}
      checked={view.hideFalseAlarms}
      onChange={(hideFalseAlarms) => change({ hideFalseAlarms })}
    />
  );
}

export function Headline(): JSX.Element {
  const { log, query, clock, change } = useDashboard();
  const indexed = useIndexed();
  const narrow = useNarrow();
  const { value: summary = log.whole, busy } = useAnswer('summary', query);
  const { entries, errors, errorRate, from, to, avgMs, p95Ms } = summary;
  const latency = (id: string, label: string, ms: number | null): JSX.Element | false =>
    ms !== null && (
      <Figure
        id={id}
        label={label}
        value={formatDuration(ms)}
        action="Keep only requests at least this slow"
        onClick={indexed ? () => narrow(`ms>=${Math.floor(ms)}`) : undefined}
      />
    );
  return (
    <div id="headline" role="group" aria-label="Headline figures" aria-busy={busy}>
      <div class="figures">
        <Figure
          id="entries"
          label={
            entries === log.whole.entries
              ? entries === 1
                ? 'entry'
                : 'entries'
              : `of ${plural(log.whole.entries, 'entry', 'entries')}`
          }
          value={formatCount(entries)}
          action="Go to the list of requests"
          onClick={indexed ? () => change({ tab: 'requests' }) : undefined}
        />
        <Figure
          id="errors"
          label={showsErrors(log) ? `${errors === 1 ? 'error' : 'errors'} (${formatShare(errorRate ?? 0)})` : 'errors'}
          value={showsErrors(log) ? formatCount(errors) : '?'}
          action="Go to the errors"
          onClick={() => change({ tab: 'errors' })}
        />
        {latency('mean', 'mean', avgMs)}
        {latency('p95', 'p95', p95Ms)}
        <Figure
          id="skipped"
          label="skipped"
          value={formatCount(log.skipped)}
          action="Go to the skipped lines"
          onClick={() => change({ tab: 'log' })}
        />
      </div>
      <div class="span-line">
        <span id="time-span" class="muted">
          {from && to && `${clock.period(from, to)} (${formatDuration(Date.parse(to) - Date.parse(from))})`}
        </span>
        {indexed && <FalseAlarms />}
      </div>
    </div>
  );
}
