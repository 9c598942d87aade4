/** For `tilecheck init`: which files cannot be read with the flags at hand, whether or not they may hold a target. */
import { includedBy, surveyFiles, type Session } from '../verify';
import { openFullSide } from './full-side';
import type { RunOptions } from './options';

export interface UnreadableFile {
  readonly file: string;
  /** As the `#include` spells it. */
  readonly missingHeader?: string;
  readonly message: string;
}

export async function unreadableFiles(session: Session, options: Omit<RunOptions, 'onIr'>): Promise<UnreadableFile[]> {
  const opened = await openFullSide(session, options);
  if (typeof opened === 'string') return [{ file: options.compileCommands ?? '', message: opened }];
  const units = await surveyFiles(opened.side, opened.inputs.files, opened.sourcesOf);
  const included = includedBy(units);
  return units.flatMap(({ file, errors: [first] }) => {
    if (!first || included.has(file)) return [];
    const missingHeader = /^cannot find the header (.*?): /.exec(first.message)?.[1];
    return [{ file: session.scope.show(file), missingHeader, message: first.message }];
  });
}
