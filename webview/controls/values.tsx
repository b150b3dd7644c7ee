// Log text on the page. Preact escapes it; `printable` keeps it from reordering what stands around it.
import type { ComponentChildren, JSX } from 'preact';
import { cutMiddle, formatDuration, formatExactMs, formatStatus, printable, type RequestRow } from '../protocol';
import { Icon } from './toolkit';

const TAIL = 14;

/** Cut in the middle where it does not fit, and whole on hover. */
export function LogText({ text }: { text: string | null }): JSX.Element {
  if (text === null) return <span class="muted">(none)</span>;
  const whole = printable(cutMiddle(text, 4000));
  const characters = Array.from(whole);
  const cut = characters.length - Math.min(TAIL, Math.floor(characters.length / 3));
  return (
    <span class={characters.length > 8 ? 'log-text long' : 'log-text'} title={whole}>
      <span>{characters.slice(0, cut).join('')}</span>
      <span>{characters.slice(cut).join('')}</span>
    </span>
  );
}

interface LinkProps {
  title?: string;
  expanded?: boolean;
  onClick: () => void;
  children: ComponentChildren;
}

export function Link({ title, expanded, onClick, children }: LinkProps): JSX.Element {
  return (
    <button class="link" title={title} aria-expanded={expanded} onClick={onClick}>
      {children}
    </button>
  );
}

interface IconButtonProps {
  icon: string;
  label: string;
  pressed?: boolean;
  onClick: () => void;
}

/** Small enough for a row, and light enough for hundreds of them. */
export function IconButton({ icon, label, pressed, onClick }: IconButtonProps): JSX.Element {
  return (
    <button class="icon" title={label} aria-label={label} aria-pressed={pressed} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

export function Status({
  status,
  substatus,
  failed,
}: Pick<RequestRow, 'status' | 'substatus' | 'failed'>): JSX.Element {
  const kind = !failed ? '' : status !== null && status >= 400 && status < 500 ? 'client-error' : 'server-error';
  // A success flag or a reason can fail a request whatever its status.
  const text = [
    (status !== null || !failed) && formatStatus(status, substatus),
    failed && (status ?? 0) < 400 && 'ERR',
  ];
  return <span class={`status ${kind}`}>{text.filter(Boolean).join(' ')}</span>;
}

/** In human units, and exact on hover. */
export const Duration = ({ ms }: { ms: number | null }): JSX.Element => (
  <span title={ms === null ? undefined : formatExactMs(ms)}>{formatDuration(ms)}</span>
);

export const Tag = ({ title, children }: { title?: string; children: ComponentChildren }): JSX.Element => (
  <span class="tag" title={title}>
    {children}
  </span>
);

export const FALSE_ALARMS = {
  handshake: 'A 401 that is only a step of a Windows sign-in, which then succeeded.',
  'hang-up': 'The client went away before it had the whole answer, so the time is not all the server’s.',
};
