// Every field of one request.
import type { JSX } from 'preact';
import { useDashboard } from '../../dashboard-context';
import { KeepOrExclude } from '../../controls/keep-or-exclude';
import { Section } from '../../controls/section';
import { Button } from '../../controls/toolkit';
import { Link, Status } from '../../controls/values';
import { host } from '../../host';
import {
  cutMiddle,
  exactTerm,
  formatCount,
  isoTime,
  periodTerm,
  printable,
  type Part,
  type Place,
  type RequestRow,
} from '../../protocol';
import { useAnswer } from '../../use-answer';

const CODES = ['status', 'substatus', 'win32', 'reason'];
/** To each side. */
const AROUND_SECONDS = 5 * 60;

/** The codes are explained above the fields, and a query's parameters have rows, unless one repeats or is empty. */
const isToldElsewhere = (role: string | undefined, meaning: string | undefined, parts: Part[]): boolean =>
  CODES.includes(role ?? '') || (role === 'query' && parts.length === meaning?.split('\n').length);

function aroundTerms({ client, time }: RequestRow): string | undefined {
  if (client === null || time === null) return undefined;
  const minute = Math.floor(Date.parse(time) / 60_000) * 60;
  const period = periodTerm(isoTime(minute - AROUND_SECONDS), isoTime(minute + 60 + AROUND_SECONDS));
  return `${exactTerm('client', client)} ${period}`;
}

export function Details({ place }: { place: Place }): JSX.Element {
  const { log, change } = useDashboard();
  const answer = useAnswer('request', place);
  const around = answer.value && aroundTerms(answer.value);
  const rows = (answer.value?.details ?? []).flatMap(({ parts, meaning, ...own }): (Part & { meaning?: string })[] => [
    { ...own, meaning: isToldElsewhere(own.role, meaning, parts) ? undefined : meaning },
    ...parts,
  ]);
  const tools = (
    <>
      {around && (
        <Link title="Takes the place of the filter" onClick={() => change({ filter: around, sort: 'log' })}>
          This client, around this time
        </Link>
      )}
      <Button icon="go-to-file" label="Go to the line" onClick={() => void host.reveal(place)} />
      <Button icon="close" label="Close the details" onClick={() => change({ request: null })} />
    </>
  );
  const file = log.files.length > 1 ? ` of ${printable(cutMiddle(place.file, 40))}` : '';
  return (
    <Section id="details" title={`Line ${formatCount(place.line)}${file}`} answer={answer} tools={tools}>
      {answer.value && (
        <p>
          <Status {...answer.value} /> {printable(answer.value.explanation)}
        </p>
      )}
      <dl class="fields">
        {rows.map(({ field, text, meaning, term }) => (
          <>
            <dt>{printable(field)}</dt>
            <dd>
              {text === null ? '–' : printable(cutMiddle(text, 4000))} {term && <KeepOrExclude term={term} />}
              {meaning && <div class="muted">{meaning.split('\n').map(printable).join('\n')}</div>}
            </dd>
          </>
        ))}
      </dl>
    </Section>
  );
}
