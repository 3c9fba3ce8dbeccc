// `buildplan need` talks to the run that started its task over a local socket. Each side sends one line of JSON.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { errorMessage, InputError } from '../../common/errors.js';
import type { Host } from '../../common/host.js';

/** Brings the files at these absolute paths up to date. A rejection's message is passed on to the command. */
export type NeedHandler = (diskPaths: readonly string[]) => Promise<void>;

export class NeedServer {
  private readonly handlers = new Map<string, NeedHandler>();
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((socket) => void this.answer(socket));

  constructor(private readonly address: string) {}

  async listen(): Promise<void> {
    await once(this.server.listen(this.address), 'listening');
  }

  /** Answers the requests of one command while `work` runs. `work` must start it with the given variables. */
  async serve(handler: NeedHandler, work: (env: Record<string, string>) => Promise<void>): Promise<void> {
    const ticket = randomUUID();
    this.handlers.set(ticket, handler);
    try {
      await work({ BUILDPLAN_SOCKET: this.address, BUILDPLAN_TICKET: ticket });
    } finally {
      this.handlers.delete(ticket);
    }
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private async answer(socket: Socket): Promise<void> {
    this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
    let failure: string | undefined;
    try {
      const { ticket, paths } = JSON.parse(await readLine(socket));
      const handler = this.handlers.get(ticket);
      if (!handler) throw new Error('the task that asked has ended');
      await handler(paths);
    } catch (error) {
      failure = errorMessage(error);
    }
    socket.end(`${JSON.stringify({ failure })}\n`);
  }
}

/** Waits until the files are up to date. Returns the reason if they cannot be built, and otherwise undefined. */
export async function requestFiles(paths: readonly string[], env: Host['env']): Promise<string | undefined> {
  const { BUILDPLAN_SOCKET: address, BUILDPLAN_TICKET: ticket } = env;
  if (!address || !ticket) {
    throw new InputError(
      '"need" works only inside a task that "buildplan run" started. Call it from a command.',
    );
  }
  const socket = connect({ path: address });
  socket.write(`${JSON.stringify({ ticket, paths })}\n`);
  try {
    return JSON.parse(await readLine(socket)).failure;
  } catch (error) {
    throw new InputError(`The run that started this task does not answer: ${errorMessage(error)}`);
  } finally {
    socket.destroy();
  }
}

function readLine(socket: Socket): Promise<string> {
  return new Promise((resolve, reject) => {
    let text = '';
    socket.setEncoding('utf8').on('error', reject);
    socket.on('close', () => reject(new Error('the connection closed')));
    socket.on('data', (chunk: string) => {
      text += chunk;
      if (chunk.includes('\n')) resolve(text);
    });
  });
}
