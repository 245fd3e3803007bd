/** Reads the file that a command is given. It may be a pipe, and `-` is standard input. */
import { createReadStream } from 'node:fs';
import { explainedInSum } from '#runtime/deadline';
import { MAX_STORED_BYTES } from '#runtime/settings';
import { messageOf, UsageError } from '#runtime/user-errors';
import { remark } from './print/text.js';

const CHUNK_BYTES = 2 ** 20;

const nameOf = (file: string): string => (file === '-' ? 'standard input' : file);

export async function* chunksOf(file: string): AsyncGenerator<Buffer> {
  const stream =
    file === '-' ? process.stdin : createReadStream(file, { highWaterMark: CHUNK_BYTES });
  const chunks: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  const awaited = explainedInSum(() => remark(`Waiting for ${nameOf(file)} to end.`));
  try {
    for (let next; !(next = await awaited(chunks.next())).done;) yield next.value;
  } catch (error) {
    throw new UsageError(`Cannot read ${nameOf(file)}: ${messageOf(error)}`);
  } finally {
    stream.destroy();
  }
}

export async function readInput(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunksOf(file)) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes > MAX_STORED_BYTES)
      throw new UsageError(`Cannot read ${nameOf(file)}: it is over 1 GB, which no server takes.`);
  }
  return Buffer.concat(chunks);
}
