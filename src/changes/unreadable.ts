/** For `tilecheck init`: which files cannot be read with the flags at hand, whether or not they may hold a target. */
import {
  compileCommandsFile,
  listInputs,
  readCompileCommands,
  sourcesFrom,
  surveyFiles,
  type Session,
} from '../verify';
import type { RunOptions } from './options';

export interface UnreadableFile {
  readonly file: string;
  /** As the `#include` spells it. */
  readonly missingHeader?: string;
  readonly message: string;
}

export async function unreadableFiles(session: Session, options: Omit<RunOptions, 'onIr'>): Promise<UnreadableFile[]> {
  const { compileCommands = '', paths } = options;
  const commands = compileCommands ? readCompileCommands(compileCommandsFile(compileCommands)) : undefined;
  if (typeof commands === 'string') return [{ file: compileCommands, message: commands }];
  const units = await surveyFiles(session, listInputs(paths, session.scope).files, sourcesFrom(options, commands));
  return units.flatMap(({ file, errors: [first] }) => {
    if (!first) return [];
    const missingHeader = /^cannot find the header (.*?): /.exec(first.message)?.[1];
    return [{ file: session.scope.show(file), missingHeader, message: first.message }];
  });
}
