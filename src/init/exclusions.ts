/** The files that cannot be read, by cause, as short lists. */
import { basename, dirname } from 'node:path';
import type { UnreadableFile } from '../changes';
import { literalGlob } from '../config';
import { clip, oneLine } from '../report';
import { cached, groupBy, isCFile } from '../verify';
import type { Repository } from './repository';

/** With fewer, each file is named, and a file that is added later is checked. */
const FEWEST_FOR_A_FOLDER = 8;
const LONGEST_REASON = 110;

export interface Exclusion {
  /** Completes a sentence about one file: `needs zlib.h`. */
  readonly reason: string;
  readonly fileCount: number;
  /** Files, and folders that hold only such files. */
  readonly paths: readonly string[];
}

/** The commonest cause first. */
export function groupExclusions(unreadable: readonly UnreadableFile[], repository: Repository): Exclusion[] {
  return [...groupBy(unreadable, (each) => reasonOf(each, repository))]
    .map(([reason, group]) => ({ reason, fileCount: group.length, paths: shorten(group, repository) }))
    .sort((a, b) => b.fileCount - a.fileCount);
}

function reasonOf({ missingHeader, message }: UnreadableFile, { files }: Repository): string {
  if (missingHeader === undefined) return clip(oneLine(message), LONGEST_REASON);
  const templates = ['in', 'cmake', 'template'].map((ending) => `${basename(missingHeader)}.${ending}`);
  const template = files.find((file) => templates.includes(basename(file)));
  return oneLine(`needs ${missingHeader}${template ? `, which the build makes from ${template}` : ''}`);
}

function shorten(group: readonly UnreadableFile[], { sources }: Repository): string[] {
  const failing = new Set(group.map(({ file }) => file));
  const isAllFailing = cached((folder) => {
    const below = sources.filter((file) => isCFile(file) && file.startsWith(`${folder}/`));
    return below.length >= FEWEST_FOR_A_FOLDER && below.every((file) => failing.has(file));
  });
  const widest = (file: string): string => {
    let path = file;
    for (let folder = dirname(file); folder !== '.' && folder !== '/'; folder = dirname(folder))
      if (isAllFailing(folder)) path = folder;
    return path;
  };
  return [...new Set([...failing].map(widest))].map(literalGlob);
}
