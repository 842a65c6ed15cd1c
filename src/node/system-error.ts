import { type ErrorCode, TetsmithError } from '../base/errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder; check the path',
  ENOTDIR: 'a part of its path is not a folder; check the path',
  EISDIR: 'it is a folder; name a file',
  EACCES: 'permission is denied; change its permissions or choose another place',
  EPERM: 'the system does not permit it; change its permissions or choose another place',
  EROFS: 'the file system is read-only; choose another place',
  ENOSPC: 'the disk is full; free some space or choose another place',
  EDQUOT: 'the disk quota is used up; free some space or choose another place',
  ELOOP: 'its links go round in a circle; check the path',
  ENAMETOOLONG: 'its name is too long; choose a shorter one',
};

/** A failed file operation, in plain words. */
export function fileError(
  code: Extract<ErrorCode, 'bad-input' | 'bad-output'>,
  path: string,
  error: unknown,
): TetsmithError {
  if (error instanceof TetsmithError) return error;
  const { code: systemCode = '', message } = error as NodeJS.ErrnoException;
  const action = code === 'bad-input' ? 'read' : 'written';
  return new TetsmithError(code, `${path}: cannot be ${action}: ${CAUSES[systemCode] ?? message}`, { cause: error });
}
