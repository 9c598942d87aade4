import type { Diagnostic, Token } from '../syntax';

export function diagnosticAt(token: Token, message: string): Diagnostic {
  return { file: token.file.path, line: token.line, column: token.column, message };
}
