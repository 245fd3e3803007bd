import { STATUS_CODES } from 'node:http';
import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  Inject,
} from '@nestjs/common';
import type { Response } from 'express';
import type { Problem } from '#api/common';
import { SpecError } from '#engine/spec/spec-error';
import { LOG, type Log } from '#runtime/log';
import {
  isLockTimeout,
  isLoginRefused,
  isOutage,
  isStatementTimeout,
} from '#store/connection/errors';
import { HealthService } from '../core/health.service.js';

export function sendProblem(
  response: Response,
  status: number,
  detail: string,
  errors?: Problem['errors'],
): void {
  const problem: Problem = {
    type: 'about:blank',
    title: STATUS_CODES[status]!,
    status,
    detail,
    errors,
  };
  response.removeHeader('Content-Disposition');
  response.status(status).type('application/problem+json').json(problem);
}

/** Every error leaves as an RFC 9457 problem document. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(
    @Inject(LOG) private readonly log: Log,
    private readonly health: HealthService,
  ) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    // A download that fails half-way must not look complete.
    if (response.headersSent) return void response.destroy();
    if (error instanceof SpecError)
      return sendProblem(response, 400, error.message, [...error.errors]);
    if (error instanceof HttpException)
      return sendProblem(response, error.getStatus(), error.message);
    // Express marks the errors that a request caused.
    const { status = 500, message = '' } = error as { status?: number; message?: string };
    if (status < 500) return sendProblem(response, status, message);
    if (isOutage(error) || isLoginRefused(error)) {
      return sendProblem(response, 503, this.health.explainOutage(error));
    }
    if (isStatementTimeout(error) || isLockTimeout(error)) {
      return sendProblem(
        response,
        503,
        `Postgres gave up: ${message}. Raise that limit for Phasegrid's role.`,
      );
    }
    this.log.error({ error, stack: (error as Error).stack }, 'A request failed');
    sendProblem(response, 500, 'Something went wrong in the server. Its log has the cause.');
  }
}
