export { discover, type Discovery } from './discover';
export { configText, PLACEHOLDER_ACTION, workflowText } from './templates';
