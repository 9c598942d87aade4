/** One report from those of a run's shards. */
import { byPlace } from '../verify';
import type { FailOn } from './gate';
import { buildReport, type Report } from './report';

/** A shard that is missing, repeated or from another comparison is an error: its targets have no verdict. */
export function mergeReports(reports: readonly Report[], failOn: FailOn): Report {
  const first = reports[0];
  const problems = shardProblems(reports).map((message) => ({ file: '', message }));
  const run = {
    command: first?.command ?? 'diff',
    scope: first?.scope,
    base: first?.base,
    functions: reports.flatMap((report) => report.functions).sort(byPlace),
    skipped: distinct(reports.flatMap((report) => report.skipped)).sort(byPlace),
    removed: distinct(reports.flatMap((report) => report.removed)).sort(byPlace),
    settingChanges: first?.settingChanges,
    files: first?.files,
    errors: distinct([...problems, ...reports.flatMap((report) => report.errors)]),
    warnings: distinct(reports.flatMap((report) => report.warnings)),
  };
  return buildReport(run, failOn, first?.flags);
}

function shardProblems(reports: readonly Report[]): string[] {
  if (reports.length === 0)
    return ['No saved report was found. Check `reports`, and that the job which makes it ran and uploaded it.'];
  const shards = reports.map((report) => report.shard ?? { index: 1, count: 1 });
  const counts = distinct(shards.map((shard) => shard.count));
  if (counts.length > 1) return [`The reports disagree about the number of shards: ${counts.join(', ')}.`];
  const count = counts[0]!;
  const copies = (index: number): number => shards.filter((shard) => shard.index === index).length;
  const problems = Array.from({ length: count }, (_, k) => k + 1).flatMap((index) => {
    if (copies(index) === 1) return [];
    return copies(index) === 0
      ? [`The report of shard ${index}/${count} is missing, so its targets have no verdict. Run its job again.`]
      : [`There are ${copies(index)} reports of shard ${index}/${count}. Give each job a \`shard\` of its own.`];
  });
  const bases = distinct(reports.flatMap((report) => report.base ?? []));
  return bases.length > 1
    ? [...problems, 'The shards were compared with different bases. Run them all again.']
    : problems;
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
