/** An external tool crashed or answered nonsense. The message names the cause and the fix, and is shown as it is. */
export class ToolError extends Error {
  override readonly name = 'ToolError';
}
