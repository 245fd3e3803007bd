/**
 * Lets other machines that see the data folder reach its Postgres, which itself stays on loopback.
 * The gateway admits only TLS, and ends with the process that opened it, however that ends.
 */
import { KeyObject, webcrypto } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { createSecureContext, type SecureContext, TLSSocket } from 'node:tls';
import { messageOf, UsageError } from '#runtime/user-errors';
import { PostgresServer } from '#store/connection/server';
import type { DataFolder } from './data-folder.js';
import { findPostmaster } from './postmaster.js';

/** The requests with which Postgres's clients open: a length of 8, and a code. */
const WANTS_TLS = Buffer.from('0000000804d2162f', 'hex');
const WANTS_GSS = Buffer.from('0000000804d21630', 'hex');
const HANDSHAKE_MS = 20_000;
const KEEP_ALIVE_MS = 30_000;
/** Time for the commands and the jobs of other machines to end what they are doing. */
const LINGER_MS = 10_000;

export interface ListenAddress {
  /** Without one, every interface. */
  readonly host?: string;
  readonly port?: number;
}

export interface Announcement {
  readonly machine: string;
  readonly hosts: readonly string[];
  readonly port: number;
  /** Set when a Slurm job has opened it, so that it outlasts a login. */
  readonly job?: string;
}

async function makeIdentity(): Promise<string> {
  await import('reflect-metadata');
  const { X509CertificateGenerator } = await import('@peculiar/x509');
  const signingAlgorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
  const keys = await webcrypto.subtle.generateKey(signingAlgorithm, true, ['sign', 'verify']);
  // Clients trust this one certificate because it is in the folder, so its dates have no use.
  const dates = { notBefore: new Date('2000-01-01'), notAfter: new Date('9999-12-31') };
  const certificate = await X509CertificateGenerator.createSelfSigned(
    { name: 'CN=Phasegrid', keys: keys as CryptoKeyPair, signingAlgorithm, ...dates },
    webcrypto as Crypto,
  );
  const key = KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' });
  return `${certificate.toString('pem')}\n${key}`;
}

function refusal(): Buffer {
  const fields = Buffer.from('SFATAL\0C28000\0MThis server admits only TLS connections.\0\0');
  const head = Buffer.from('E....');
  head.writeInt32BE(fields.length + 4, 1);
  return Buffer.concat([head, fields]);
}

function ownAddresses(): string[] {
  const addresses = Object.values(networkInterfaces()).flatMap((each) => each ?? []);
  return addresses
    .filter(({ internal, scopeid }) => !internal && !scopeid)
    .map(({ address }) => address);
}

export class Gateway {
  private readonly sockets = new Set<Socket>();
  private readonly server: Server = createServer(
    { noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS },
    (socket) => this.admit(socket),
  );
  private announcement = '';

  private constructor(
    private readonly folder: DataFolder,
    private readonly secureContext: SecureContext,
  ) {}

  static async open(folder: DataFolder, { host, port = 0 }: ListenAddress): Promise<Gateway> {
    if (!folder.read('tls.pem')) folder.create('tls.pem', await makeIdentity());
    const pem = folder.read('tls.pem');
    const gateway = new Gateway(folder, createSecureContext({ cert: pem, key: pem }));
    await once(gateway.server.listen({ host, port }), 'listening').catch((error: unknown) => {
      throw new UsageError(
        `Cannot listen for the jobs (${messageOf(error)}). Choose another address with --listen.`,
      );
    });
    const isEverywhere = !host || ['0.0.0.0', '::'].includes(host);
    gateway.announcement = JSON.stringify({
      machine: hostname(),
      hosts: isEverywhere ? [hostname(), ...ownAddresses()] : [host],
      port: (gateway.server.address() as AddressInfo).port,
      job: process.env.SLURM_ARRAY_JOB_ID,
    } satisfies Announcement);
    gateway.announce();
    return gateway;
  }

  /** Again, if another gateway of this machine has taken the announcement with it. */
  announce(): void {
    if (!this.folder.read('gateway')) this.folder.create('gateway', this.announcement);
  }

  async close(): Promise<void> {
    if (this.folder.read('gateway') === this.announcement) this.folder.write('gateway', undefined);
    const giveUpAt = performance.now() + LINGER_MS;
    while (this.sockets.size > 0 && performance.now() < giveUpAt) await setTimeout(100);
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private admit(socket: Socket): void {
    this.sockets.add(socket);
    socket.on('error', () => {}).on('close', () => this.sockets.delete(socket));
    const deadline = globalThis.setTimeout(() => socket.destroy(), HANDSHAKE_MS).unref();
    const negotiate = (): void => {
      const request = socket.read(WANTS_TLS.length) as Buffer | null;
      if (!request) return;
      if (request.equals(WANTS_GSS)) return void socket.write('N');
      socket.off('readable', negotiate);
      if (!request.equals(WANTS_TLS)) return void socket.resume().end(refusal());
      socket.write('S');
      const secure = new TLSSocket(socket, { isServer: true, secureContext: this.secureContext });
      secure.on('error', () => socket.destroy());
      secure.once('secure', () => {
        clearTimeout(deadline);
        this.relay(secure);
      });
    };
    socket.on('readable', negotiate);
  }

  private relay(client: TLSSocket): void {
    // While this folder's Postgres is down, a copy's may have its port.
    const port = Number(findPostmaster(this.folder)?.port);
    if (!port) return void client.destroy();
    const postgres = connect({ host: '127.0.0.1', port, noDelay: true });
    postgres.on('error', () => client.destroy());
    client.on('close', () => postgres.destroy());
    client.pipe(postgres).pipe(client);
  }
}

export function readAnnouncement(folder: DataFolder): Announcement | undefined {
  try {
    return JSON.parse(folder.read('gateway') ?? '') as Announcement;
  } catch {
    return undefined;
  }
}

/** The URL of a gateway that answers. The password goes only to one that has the folder's key. */
export async function findGateway(folder: DataFolder): Promise<string | undefined> {
  const { machine, hosts = [], port = 0 } = readAnnouncement(folder) ?? {};
  const candidates = [...hosts, ...(machine === hostname() ? ['127.0.0.1'] : [])];
  const answering = candidates.map(async (host) => {
    const url = folder.gatewayUrl(host, port);
    await PostgresServer.at(url).ask('select');
    return url;
  });
  return Promise.any(answering).catch(() => undefined);
}
