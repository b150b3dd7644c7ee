import { execFileSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';

/** The first group of the pattern, once the process has printed it. */
export function outputMatching(child: ChildProcessWithoutNullStreams, pattern: RegExp): Promise<string> {
  let output = '';
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output = (output + chunk).slice(-8000);
        const match = pattern.exec(output);
        if (match) resolve(match[1]);
      });
    }
    child.on('exit', () => reject(new Error(`It ended before it was ready:\n${output}`)));
  });
}

/** The command lines that hold all the texts. */
export const processesWith = (...texts: string[]) =>
  execFileSync('ps', ['axww'], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => texts.every((text) => line.includes(text)));

/** A loopback port that was ours a moment ago, and that nothing listens on. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
