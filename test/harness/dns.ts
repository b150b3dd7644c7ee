// A DNS server on this machine, which knows only the names that it is given.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';

const HEADER_BYTES = 12;

const encoded = (name: string) =>
  Buffer.concat(`${name}.`.split('.').map((label) => Buffer.from([label.length, ...Buffer.from(label)])));

/** `names` is by the question, such as 10.2.0.192.in-addr.arpa. One whose name is null gets no answer at all. */
export async function startDns(names: Record<string, string | null>) {
  const socket = createSocket('udp4');
  const asked: string[] = [];
  socket.on('message', (message, { port, address }) => {
    const labels = [];
    let at = HEADER_BYTES;
    for (; message[at] > 0; at += message[at] + 1)
      labels.push(message.toString('latin1', at + 1, at + 1 + message[at]));
    asked.push(labels.join('.'));
    const name = names[labels.join('.')];
    if (name === null) return;
    const header = [message[0], message[1], 0x81, name ? 0x80 : 0x83, 0, 1, 0, name ? 1 : 0, 0, 0, 0, 0];
    const answer = name
      ? [0xc0, HEADER_BYTES, 0, 12, 0, 1, 0, 0, 0, 60, 0, encoded(name).length, ...encoded(name)]
      : [];
    socket.send(Buffer.from([...header, ...message.subarray(HEADER_BYTES, at + 5), ...answer]), port, address);
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return { server: `127.0.0.1:${socket.address().port}`, asked, close: () => void socket.close() };
}
