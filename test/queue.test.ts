import { Redis } from 'ioredis';
import { jobIdOf } from '#queue/backend';
import { Consumer } from '#queue/consumer';
import { Publisher } from '#queue/publisher';
import { until } from './support/processes.js';
import { describeWithRedis, Fleet } from './support/stack.js';

describeWithRedis('a consumer', () => {
  const fleet = new Fleet('redis');
  beforeAll(() => fleet.open());
  afterAll(() => fleet.close());

  test('does not report an outage when a job’s lock is gone before its renewal', async () => {
    const settings = { databaseUrl: fleet.env.DATABASE_URL, redisUrl: fleet.env.REDIS_URL };
    const [publisher, redis] = [new Publisher(settings), new Redis(settings.redisUrl)];
    const [warnings, running] = [[], []];
    const consumer = new Consumer(settings, {
      queue: 'locks',
      concurrency: 1,
      lockMs: 400,
      log: { warn: ({ error }) => warnings.push(error.message) },
      run: () => new Promise((end) => running.push(end)),
    });
    const renewals = [];
    try {
      await consumer.start();
      consumer.current.worker.on('lockRenewalFailed', (ids) => renewals.push(...ids));
      await publisher.publish('locks', [1]);
      await until('the job runs', () => running.length > 0);
      await redis.del(`bull:locks:${jobIdOf(1)}:lock`);
      await until('a renewal is refused', () => renewals.length > 0);
      expect(warnings).toEqual([]);
    } finally {
      const closing = consumer.close();
      for (const end of running) end();
      await Promise.all([closing, publisher.close(), redis.quit()]);
    }
  });
});
