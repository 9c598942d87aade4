export { degreeIn, increment, replaced, sumBelow, type Sequence } from './closed-form';
export { before, during, shiftAmountIn, simplified } from './simplify';
export { fixedCellOf, onEntryValues, tilingOf, type TiledGuess, type Tiling } from './summaries';
export { Summariser } from './summarise';
export * from './tiles';
export { slackOf, testsOf, tripBound, unwrappedWhereCounting } from './trips';
