import { isIP } from 'node:net';
import { createRedisBackend } from 'bullmq';
import { Redis, type RedisOptions } from 'ioredis';
import { withDeadline } from '#runtime/deadline';
import { Failure, messageOf } from '#runtime/user-errors';
import type { Backend, Role } from './backend.js';

/** Far above the two seconds for which a consumer asks Redis to hold back its answer. */
const SILENT_MS = 10_000;
const REFUSAL =
  /WRONGPASS|NOAUTH|NOPERM|invalid password|DB index|SELECT is not|DENIED|certificate|wrong version number/i;

function connect(text: string, options: RedisOptions): Redis {
  const url = new URL(text);
  // To redis-cli, a login without a colon is a password.
  if (url.username && !/^[^@]*\/\/[^@]*:[^@]*@/.test(text)) {
    [url.password, url.username] = [url.username, ''];
  }
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const tls =
    url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined;
  return new Redis(url.href, { ...(tls && { tls }), ...options } as RedisOptions & {
    replyMapping?: undefined;
  });
}

/** Throws if Redis answers and will not do. One that is down may yet come up. */
export async function refuseUnfitRedis(url: string): Promise<void> {
  const redis = connect(url, {
    lazyConnect: true,
    enableReadyCheck: false,
    retryStrategy: () => null,
  });
  const errors: unknown[] = [];
  redis.on('error', (error) => errors.push(error));
  const asked = redis.connect().then(() => redis.info('cluster'));
  const info = await withDeadline(asked, SILENT_MS, 'Redis').catch((error: unknown) => {
    errors.push(error);
    return '';
  });
  redis.disconnect();
  const refusal = errors.map(messageOf).find((message) => REFUSAL.test(message));
  if (refusal?.startsWith('NOAUTH')) {
    throw new Failure(
      'Redis needs a password (NOAUTH). Write REDIS_URL as redis://:PASSWORD@HOST.',
    );
  }
  if (refusal?.startsWith('NOPERM')) {
    throw new Failure(`Redis refused: ${refusal.trim()}. Give its user +@all -@dangerous +info.`);
  }
  if (refusal) {
    const fix = /certificate/.test(refusal) ? ', and name a private CA in NODE_EXTRA_CA_CERTS' : '';
    throw new Failure(
      `Redis refused: ${refusal.trim().replace(/\.$/, '')}. Check REDIS_URL${fix}.`,
    );
  }
  if (info.includes('cluster_enabled:1')) {
    throw new Failure(
      'REDIS_URL leads to Redis in cluster mode, which Phasegrid does not use. Name a single Redis, or leave REDIS_URL unset to keep the queue in Postgres.',
    );
  }
}

export function openRedisBackend(url: string, role: Role): Backend {
  const redis = connect(url, {
    maxRetriesPerRequest: role === 'consumer' ? null : 1,
    enableOfflineQueue: role === 'consumer',
    retryStrategy: () => 500,
    socketTimeout: SILENT_MS,
    // After a failover the old primary only reads, and a new connection leads to its successor.
    reconnectOnError: ({ message }) => /READONLY|UNBLOCKED/.test(message),
  });
  let cause: unknown;
  redis.on('error', (error) => (cause = error));
  redis.on('ready', () => (cause = undefined));
  return {
    connection: redis,
    factory: createRedisBackend,
    explain: (error) => cause ?? error,
    checkWritable: async (key) => void (await redis.set(key, 1, 'PX', SILENT_MS)),
    close: () => redis.disconnect(),
  };
}
