/** What an error from Postgres, or from the way to it, means for the caller. */
import { Overdue } from '#runtime/deadline';
import { isDiskFull, messageOf } from '#runtime/user-errors';

const codeOf = (error: unknown): string => (error as { code?: string } | undefined)?.code ?? '';

/** The system's network errors; a lost connection; a shutdown; no connection left; a standby. */
const OUTAGE_CODE = /^(E(?!RR_|PROTO)[A-Z_]+|08...|57P0.|53300|25P03|25006)$/;
const OUTAGE_MESSAGE =
  /connection terminated|connection error|timeout (exceeded|expired)|already released|not queryable/i;
/** PgBouncer has one code, that of a broken connection, for its refusals too. */
const POOLER_REFUSAL =
  /authentication failed|no such (database|user)|unsupported startup|login rejected|SSL required|^not allowed/i;

/** Whether Postgres cannot do the work just now, as opposed to a refusal. */
export function isOutage(error: unknown): boolean {
  if (error instanceof Overdue || isDiskFull(error)) return true;
  // An error with a path is about a file, and not about the network.
  if (POOLER_REFUSAL.test(messageOf(error)) || (error as { path?: string })?.path) return false;
  return OUTAGE_CODE.test(codeOf(error)) || OUTAGE_MESSAGE.test(messageOf(error));
}

export const AWAITS_STANDBY =
  'Postgres waits for a synchronous standby. Bring that back, or take it out of synchronous_standby_names.';

export const NO_SESSION =
  'Postgres took the login and then did not answer. Behind PgBouncer, raise the pool_size, which may be used up';

/** The password is wrong, the role may not log in, or the database is gone. */
export function isLoginRefused(error: unknown): boolean {
  return /^(28...|3D000)$/.test(codeOf(error)) || POOLER_REFUSAL.test(messageOf(error));
}

export const isReadOnly = (error: unknown): boolean => codeOf(error) === '25006';
export const isLockTimeout = (error: unknown): boolean => codeOf(error) === '55P03';
export const isStatementTimeout = (error: unknown): boolean => codeOf(error) === '57014';
export const isUntranslatable = (error: unknown): boolean => codeOf(error) === '22P05';
export const isNotPermitted = (error: unknown): boolean => codeOf(error) === '42501';
/** A value that its type cannot hold, a broken constraint, or a row given twice. */
export const isBadData = (error: unknown): boolean => /^2[123]...$/.test(codeOf(error));
