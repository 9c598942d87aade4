/** What every part of the action is told about the run. */
import type { Environment, Event, Repository } from '../github';
import type { Inputs } from './inputs';

export interface Job {
  readonly inputs: Inputs;
  readonly event: Event;
  readonly repository: Repository;
  /** As the runner gave it, secrets included. */
  readonly environment: Environment;
  /** Absolute, with no link in it, like the next two. */
  readonly workspace: string;
  /** Holds cli.js; docker/ is beside it. */
  readonly dist: string;
  /** Empty at first, and removed at the end. */
  readonly scratch: string;
}

/** Only the variables whose names match, so that no token is handed on by accident. */
export function variablesLike(environment: Environment, names: RegExp): Environment {
  return Object.fromEntries(Object.entries(environment).filter(([name]) => names.test(name)));
}
