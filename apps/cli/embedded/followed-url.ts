import { PostgresServer } from '#store/connection/server';
import type { DataFolder } from './data-folder.js';
import { findPostmaster } from './postmaster.js';

/**
 * The URL of a folder's running Postgres. In this process it leads to no other, whatever port that
 * Postgres has after a restart: a copy of the folder has the same password, and may take the old one.
 */
export function followedUrl(folder: DataFolder): string {
  const url = folder.databaseUrl()!;
  const inode = folder.clusterInode();
  PostgresServer.at(url).follow(() => {
    if (folder.clusterInode() !== inode) {
      return `The data folder ${folder.path} has been moved, removed or replaced. Start this process again`;
    }
    return Number(findPostmaster(folder)?.port) || `The Postgres of ${folder.path} is not running`;
  });
  return url;
}
