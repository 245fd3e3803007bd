/** Finds the server for a command. Ports are reused, so a server must show whose data it has. */
import { existsSync } from 'node:fs';
import { DATA_HEADER, databaseIdentity } from '#runtime/data-identity';
import { DEFAULT_PORT, type Settings } from '#runtime/settings';
import { Client } from './client.js';
import { DataFolder } from './embedded/data-folder.js';
import { remark } from './print/text.js';

const PROBE_MS = 3000;

/** Undefined if no Phasegrid answers. One of the first release has no identity. */
async function probe(url: string): Promise<{ identity?: string } | undefined> {
  try {
    const response = await fetch(`${url}/health`, { signal: AbortSignal.timeout(PROBE_MS) });
    const identity = response.headers.get(DATA_HEADER) ?? undefined;
    const health = (await response.json()) as object;
    return identity || 'queue' in health ? { identity } : undefined;
  } catch {
    return undefined;
  }
}

export async function findServer(settings: Settings): Promise<Client | undefined> {
  const { serverUrl, databaseUrl, token, port } = settings;
  if (serverUrl) {
    const named = new Client(serverUrl, token);
    await named.requirePhasegrid();
    return named;
  }
  const usual = `http://127.0.0.1:${port ?? DEFAULT_PORT}`;
  const proven = async (url?: string, identity?: string): Promise<Client | undefined> =>
    url && identity && (await probe(url))?.identity === identity
      ? new Client(url, token, identity)
      : undefined;
  if (databaseUrl) return port ? proven(usual, databaseIdentity(databaseUrl)) : undefined;

  const folder = new DataFolder(settings.dataFolder);
  const ownUp = await proven(folder.read('url'), folder.identity());
  if (ownUp || process.env.PHASEGRID_DATA) return ownUp;

  const found = await probe(usual);
  if (!found) return undefined;
  if (found.identity?.startsWith('folder-') && found.identity !== folder.identity()) {
    if (existsSync(folder.cluster)) return undefined;
    remark(`${folder.path} has no data, so this uses the server at ${usual}, and its data folder.`);
  }
  return new Client(usual, token, found.identity);
}
