/** In a worker: reads and links units, and keeps those that it may be asked to verify. */
import { getHeapStatistics } from 'node:v8';
import { readUnit, type ReadResult, type ReadSettings } from '../c';
import { link, Project, type Linked } from '../link';
import type { FunctionDeclaration, Unit } from '../syntax';
import { groupBy } from './collections';
import { unitKeyOf, type Job, type Source } from './protocol';

/** Beyond this many units, more are kept only while the heap is small. */
const UNITS_ALWAYS_KEPT = 16;
const SMALL_HEAP_BYTES = 192 * 1024 * 1024;

export class Reader {
  /** The oldest first. */
  private readonly units = new Map<string, Unit>();
  private readonly projects = new Map<Job['side'], Project>();

  /** Most targets call nothing in another file, so the project is asked for only when one does. */
  constructor(private readonly fetchProject: () => Promise<readonly Source[]>) {}

  read({ source, settings }: Job, options: Partial<ReadSettings> = {}): Promise<ReadResult> {
    return readUnit(source.file, { ...settings, ...source, ...options });
  }

  keep(job: Job, unit: Unit): void {
    this.units.set(unitKeyOf(job), unit);
    if (getHeapStatistics().used_heap_size < SMALL_HEAP_BYTES) return;
    for (const key of [...this.units.keys()].slice(0, -UNITS_ALWAYS_KEPT)) this.units.delete(key);
  }

  async unitOf(job: Job): Promise<Unit | undefined> {
    const unit = this.units.get(unitKeyOf(job)) ?? (await this.read(job)).unit;
    if (unit) this.keep(job, unit);
    return unit;
  }

  link(unit: Unit, fn: FunctionDeclaration, job: Job): Promise<Linked> {
    return link(unit, fn, { lookUp: async (wanted, home) => (await this.projectOf(job)).lookUp(wanted, home) });
  }

  private async projectOf({ side, settings }: Job): Promise<Project> {
    const known = this.projects.get(side);
    if (known) return known;
    const builds = groupBy(await this.fetchProject(), ({ file }) => file);
    const project = new Project([...builds.keys()], (file) =>
      (builds.get(file) ?? []).map((source) => ({ ...settings, ...source })),
    );
    this.projects.set(side, project);
    return project;
  }
}
