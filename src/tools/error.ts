/** An external tool crashed or answered nonsense. The message names the cause and the fix, and is shown as it is. */
export class ToolError extends Error {
  override readonly name = 'ToolError';
}

/** For an exception that nothing expected. The stack is shown only under `TILECHECK_DEBUG`. */
export function describeFault(error: unknown): string {
  const cause = error instanceof Error ? (process.env.TILECHECK_DEBUG ? error.stack : error.message) : error;
  return `internal error: ${String(cause)}. This is a fault in tilecheck: please report it, with this input.`;
}

/** `ENOENT: no such file or directory, open 'x'` becomes `no such file or directory`. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
