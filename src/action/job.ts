/** What every part of the action is told about the run. */
import type { Environment, Event, Repository } from '../github';
import type { Inputs } from './inputs';

export interface Job {
  readonly inputs: Inputs;
  readonly event: Event;
  readonly repository: Repository;
  /** As the runner gave it, secrets included. */
  readonly environment: Environment;
  /** Absolute, with no link in it, like `dist` and `scratch`. */
  readonly workspace: string;
  /** Holds cli.js; docker/ is beside it. */
  readonly dist: string;
  /** The runner's folder for the whole job. */
  readonly temporary: string;
  /** Empty at first, and removed at the end. */
  readonly scratch: string;
}
