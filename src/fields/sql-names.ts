/** cs(User-Agent) is cs_user_agent. Both spellings of the referrer are one column. */
export function snakeCase(field: string): string {
  const name = field
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');
  return name === 'cs_referrer' ? 'cs_referer' : name || 'field';
}

/** A name that is taken, in any letter case, gets a number. */
export function uniqueNames(names: string[], taken: string[]): string[] {
  const used = new Set(taken);
  return names.map((name) => {
    let unique = name;
    for (let copy = 2; used.has(unique.toLowerCase()); copy++) unique = `${name}_${copy}`;
    used.add(unique.toLowerCase());
    return unique;
  });
}

/** For finding a name in a text, however either is punctuated. */
export const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
