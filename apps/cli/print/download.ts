/** Sends what a route answers to standard output or to a file. */
import { lstat, open, rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { warningsIn } from '#charts/file-types';
import { explained } from '#runtime/deadline';
import { Failure, messageOf, UsageError } from '#runtime/user-errors';
import type { Client } from '../client.js';
import { interruptible } from '../stop-signal.js';
import { remark, write } from './text.js';

type Content = AsyncIterable<Uint8Array> | readonly string[];

async function writeFile(path: string, content: Content): Promise<void> {
  const file = await explained(open(path, 'w'), () =>
    remark(`Waiting to open ${path}. A named pipe needs a reader.`),
  );
  await pipeline(content, file.createWriteStream());
}

/** A file appears only once it is whole, so a cut-off download leaves an older one as it was. */
export async function deliver(content: Content, output?: string): Promise<void> {
  if (!output) {
    for await (const chunk of content) await write(chunk);
    return;
  }
  // A link, a pipe or /dev/stdout must be written to, and not replaced.
  const isReplaceable = await lstat(output).then(
    (found) => found.isFile(),
    () => true,
  );
  const draft = isReplaceable ? `${output}.${process.pid}.part` : output;
  try {
    await interruptible(writeFile(draft, content));
    if (isReplaceable) await rename(draft, output);
  } catch (error) {
    if (isReplaceable) await rm(draft, { force: true }).catch(() => {});
    if (error instanceof Failure) throw error;
    throw new UsageError(`Cannot write ${output}: ${messageOf(error).replace(draft, output)}`);
  }
  remark(`Wrote ${output}`);
}

export async function download(client: Client, path: string, output?: string): Promise<void> {
  const response = await client.fetch(path);
  for (const warning of warningsIn(response.headers)) remark(`Warning: ${warning}`);
  await deliver(response.body as unknown as AsyncIterable<Uint8Array>, output);
}
