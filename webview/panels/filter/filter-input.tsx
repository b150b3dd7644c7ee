import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useDashboard } from '../../dashboard-context';
import { LogText } from '../../controls/values';
import { host } from '../../host';
import { Failure, messageOf, printable, type Completion } from '../../protocol';

/** The term that the text ends in: spaces inside quotes do not end one. */
function lastTerm(text: string): string {
  const last = [...text.matchAll(/(?:[^\s"]|"[^"]*"?)+/g)].at(-1);
  return last && last.index + last[0].length === text.length ? last[0] : '';
}

function Mistake({ error }: { error: unknown }): JSX.Element {
  const range = error instanceof Failure ? error.range : undefined;
  return (
    <p id="filter-mistake" role="alert" class="mistake">
      {range && (
        <code>
          {printable(range.text.slice(0, range.start))}
          <mark>{printable(range.text.slice(range.start, range.end))}</mark>
          {printable(range.text.slice(range.end))}
        </code>
      )}
      {messageOf(error)}
    </p>
  );
}

interface FilterInputProps {
  text: string;
  setText: (text: string) => void;
  onApply: (terms: string) => void;
}

export function FilterInput({ text, setText, onApply }: FilterInputProps): JSX.Element {
  const { query } = useDashboard();
  const input = useRef<HTMLInputElement>(null);
  const [suggesting, setSuggesting] = useState(false);
  const [options, setOptions] = useState<Completion[]>([]);
  const [active, setActive] = useState(-1);
  const [refused, setRefused] = useState<{ text: string; error: unknown }>();
  const error = refused?.text === text ? refused.error : undefined;
  const before = text.slice(0, text.length - lastTerm(text).length);
  const open = suggesting && options.length > 0;

  useEffect(() => {
    let wanted = suggesting;
    setActive(-1);
    if (wanted)
      host.complete(text.slice(before.length)).then(
        (found) => wanted && setOptions(found),
        () => setOptions([]),
      );
    return () => (wanted = false);
  }, [text, suggesting]);

  const apply = async (terms: string): Promise<void> => {
    setSuggesting(false);
    setRefused(undefined);
    try {
      await host.check({ ...query, filter: terms });
      onApply(terms);
      setText('');
    } catch (mistake) {
      setText(terms);
      setRefused({ text: terms, error: mistake });
      if (mistake instanceof Failure && mistake.range)
        input.current?.setSelectionRange(mistake.range.start, mistake.range.end);
    }
  };
  const accept = (option: Completion): void =>
    /[:>]$/.test(option.text) ? setText(before + option.text) : void apply(before + option.text);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && open) setActive((Math.max(active, step > 0 ? -1 : 0) + step + options.length) % options.length);
    else if (step) setSuggesting(true);
    else if (event.key === 'Escape' && open) setSuggesting(false);
    else if (event.key === 'Escape') setText('');
    else if (event.key !== 'Enter') return;
    else if (open && active >= 0) accept(options[active]);
    else void apply(text);
    event.preventDefault();
  };

  return (
    <div class="filter-input">
      <input
        id="filter"
        ref={input}
        role="combobox"
        aria-label="Filter"
        aria-autocomplete="list"
        aria-expanded={open}
        aria-controls="completions"
        aria-activedescendant={open && active >= 0 ? `completion-${active}` : undefined}
        aria-invalid={error !== undefined}
        placeholder="Filter, such as status:5xx url:/api/* ms>1000 -agent:*bot*"
        spellcheck={false}
        autocomplete="off"
        value={text}
        onInput={({ currentTarget }) => {
          setText(currentTarget.value);
          setRefused(undefined);
          setSuggesting(true);
        }}
        onClick={() => setSuggesting(true)}
        onBlur={() => setSuggesting(false)}
        onKeyDown={onKeyDown}
      />
      <ul
        id="completions"
        role="listbox"
        aria-label="Completions"
        hidden={!open}
        onMouseDown={(event) => event.preventDefault()}
      >
        {options.map((option, index) => (
          <li
            key={option.text}
            id={`completion-${index}`}
            role="option"
            aria-selected={index === active}
            onClick={() => accept(option)}
          >
            <LogText text={option.text} />
            <span class="detail">{option.detail}</span>
          </li>
        ))}
      </ul>
      {error !== undefined && <Mistake error={error} />}
    </div>
  );
}
