// Which text columns to read as a log is opened. A wrong guess costs a second pass, and changes no figure.
import { CATALOGUE, INDEXED_TEXTS, type HeldAs } from '../../fields/catalogue';
import { deferredField, loggedField, type Field } from '../../fields/log-fields';
import { lettersOf } from '../../fields/sql-names';
import type { Header } from '../../formats/framing/header';
import { FileBytes } from '../../sources/file-bytes';

/** A report needs these, and the clients too where there is Windows authentication. */
const ALWAYS = ['resource', 'user', 'reason', 'win32'];
/** NTLM's code, or a user such as DOMAIN\name. */
const WINDOWS_AUTHENTICATION = /2148074254|\w\\+\w/;
const HEAD_BYTES = 64 << 10;

function showsWindowsAuthentication(path: string): boolean {
  try {
    return WINDOWS_AUTHENTICATION.test(FileBytes.with(path, (file) => file.read(0, HEAD_BYTES)).toString('latin1'));
  } catch {
    // Indexing tells what is wrong with the file.
    return false;
  }
}

/** `question` is any text that spells the fields in question. `path` is that of the first log. */
export function firstTexts(question: string | undefined, path: string | undefined): HeldAs<'text'>[] {
  if (question === undefined || path === undefined) return INDEXED_TEXTS;
  const letters = lettersOf(question);
  return INDEXED_TEXTS.filter((id) => {
    const { aliases = [], logged = [] } = CATALOGUE[id];
    const names = [id, ...aliases, ...logged, ...(id === 'agent' ? ['bot'] : [])];
    const isNamed = names.some((name) => letters.includes(lettersOf(name)));
    return isNamed || ALWAYS.includes(id) || (id === 'client' && showsWindowsAuthentication(path));
  });
}

/** IIS's own fields that have few values. Findings watch such a field, and would read the log again for it. */
export function firstColumns(question: string | undefined, header: Header | undefined): Field[] {
  if (question !== undefined) return [];
  // Without a computer's name, its address is the server, which the index holds.
  const address = /s-computername/i.test(header?.fields ?? '') ? [loggedField('s-ip')] : [];
  return [...(['site', 'port', 'protocol'] as const).map(deferredField), ...address];
}
