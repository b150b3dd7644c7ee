// The only file that imports the Webview UI Toolkit. It is archived upstream, so replacing it means rewriting this file.
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeProgressRing,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import { h, type ComponentChildren, type JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeProgressRing(),
  vsCodeTextField(),
);

const element = (tag: string, props: Record<string, unknown>, ...children: ComponentChildren[]): JSX.Element =>
  h(`vscode-${tag}`, props, ...children);

const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;

export const Icon = ({ name }: { name: string }): JSX.Element => (
  <span class={`codicon codicon-${name}`} aria-hidden="true" />
);

interface ButtonProps {
  label: string;
  onClick: () => void;
  /** Shown in place of the label. */
  icon?: string;
  primary?: boolean;
  disabled?: boolean;
}

export function Button({ label, onClick, icon, primary, disabled }: ButtonProps): JSX.Element {
  if (!icon) return element('button', { appearance: primary ? 'primary' : 'secondary', onClick }, label);
  // The toolkit copies `title` to its inner button, which gives that its name.
  const props = { appearance: 'icon', title: label, 'aria-label': label, disabled, onClick };
  return element('button', props, <Icon name={icon} />);
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
  title?: string;
}

export function Checkbox({ label, checked, onChange, title }: CheckboxProps): JSX.Element {
  const changed = (event: Event): void => {
    const now = (event.target as HTMLInputElement).checked;
    if (now !== checked) onChange(now);
  };
  return element('checkbox', { checked, title, onChange: changed }, label);
}

interface DropdownProps<Value> {
  label: string;
  value: Value;
  options: [Value, string][];
  onChange: (value: Value) => void;
}

export function Dropdown<Value extends string | number>({
  label,
  value,
  options,
  onChange,
}: DropdownProps<Value>): JSX.Element {
  const ref = useRef<HTMLInputElement>(null);
  // The toolkit ignores a value until it has seen its options, a frame later.
  useLayoutEffect(() => {
    const frame = requestAnimationFrame(() => ref.current && (ref.current.value = String(value)));
    return () => cancelAnimationFrame(frame);
  });
  const changed = (event: Event): void => {
    const chosen = options.find(([option]) => String(option) === valueOf(event));
    if (chosen && chosen[0] !== value) onChange(chosen[0]);
  };
  const items = options.map(([option, text]) =>
    element('option', { key: option, value: String(option), selected: option === value }, text),
  );
  return element('dropdown', { ref, 'aria-label': label, title: label, onChange: changed }, items);
}

export function TextField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange: (value: string) => void;
}): JSX.Element {
  return element('text-field', { value, onChange: (event: Event) => onChange(valueOf(event)) }, label);
}

export const ProgressRing = (): JSX.Element => element('progress-ring', { 'aria-label': 'Working' });
