// What was assumed or left out in reading the log.
import type { JSX } from 'preact';
import { useDashboard } from '../../dashboard-context';
import { Section } from '../../controls/section';
import { Icon } from '../../controls/toolkit';
import { Link } from '../../controls/values';
import { host } from '../../host';
import { printable } from '../../protocol';

function Note({ note }: { note: string }): JSX.Element {
  return (
    <>
      <Icon name="info" />
      <span title={printable(note)}>
        {printable(note)}{' '}
        {note.includes('iisLog.') && <Link onClick={() => void host.openSettings()}>Open settings</Link>}
      </span>
    </>
  );
}

export function FirstNote(): JSX.Element | null {
  const { log, change } = useDashboard();
  if (log.notes.length === 0) return null;
  return (
    <p class="note first-note">
      <Note note={log.notes[0]} />
      {log.notes.length > 1 && <Link onClick={() => change({ tab: 'log' })}>{log.notes.length - 1} more</Link>}
    </p>
  );
}

export function Notes(): JSX.Element {
  const { notes } = useDashboard().log;
  return (
    <Section id="notes" title="What was assumed or left out">
      {notes.length === 0 && <p class="muted">Nothing: the log says all that is needed to read it.</p>}
      {notes.map((note) => (
        <p key={note} class="note">
          <Note note={note} />
        </p>
      ))}
    </Section>
  );
}
