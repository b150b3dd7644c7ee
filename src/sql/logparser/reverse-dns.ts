// Host names for REVERSEDNS. An address that has none stands for itself, as in Log Parser.
import { Resolver } from 'node:dns/promises';
import { isIP } from 'node:net';
import { Failure } from '../../common/failure';
import { formatCount, plural } from '../../common/wording';
import { errorCode } from '../../sources/system-errors';

const MAX_ADDRESSES = 10_000;
const AT_ONCE = 64;
const TIMEOUT_MS = 2000;

function resolverFor(server: string | undefined): Resolver {
  const resolver = new Resolver({ timeout: TIMEOUT_MS, tries: 1 });
  try {
    if (server) resolver.setServers([server]);
  } catch {
    throw new Failure(`The DNS server must be an address, such as 10.0.0.2 or 10.0.0.2:53, not "${server}".`, 'usage');
  }
  return resolver;
}

/** Asked for by name, since `reverse` reports a server that does not answer as a name that does not exist. */
function pointerName(address: string): string {
  if (isIP(address) === 4) return `${address.split('.').reverse().join('.')}.in-addr.arpa`;
  // A URL spells any IPv6 address in hexadecimal groups alone.
  const [head, tail = ''] = new URL(`http://[${address.split('%')[0]}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.replace(/\w+:?/g, (group) => group.replace(':', '').padStart(4, '0')));
  const digits = head.padEnd(32 - tail.length, '0') + tail;
  return `${Array.from(digits).reverse().join('.')}.ip6.arpa`;
}

export async function hostNames(
  texts: string[],
  server: string | undefined,
  told: { note(text: string): void },
): Promise<string[]> {
  if (texts.length > MAX_ADDRESSES) {
    throw new Failure(
      `REVERSEDNS would look up more than ${formatCount(MAX_ADDRESSES)} addresses. Group by the address itself, and use TOP.`,
    );
  }
  const resolver = resolverFor(server);
  const names = [...texts];
  const waiting = texts.entries();
  let unanswered = 0;
  const work = async (): Promise<void> => {
    for (const [index, text] of waiting) {
      if (!isIP(text)) continue;
      try {
        names[index] = (await resolver.resolvePtr(pointerName(text))).at(0) ?? text;
      } catch (error) {
        if (!['ENOTFOUND', 'ENODATA'].includes(errorCode(error))) unanswered++;
      }
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  if (unanswered > 0) told.note(`The DNS server gave no answer for ${plural(unanswered, 'address', 'addresses')}.`);
  return names;
}
