export { stepsOf } from './compile';
export { bind, evaluate, witnessOf, type State } from './evaluate';
export { unlessHalted } from './meter';
export { Recorder, type RecordedRun } from './recording';
export { Region, type Source } from './region';
export { createInterpreter, withinRange, type Execution, type Input, type Interpreter, type Observer } from './run';
export { clamp, minus, plus, quotient, remainder, times, toValue, type Value } from './value';
export * as intervals from './interval';
