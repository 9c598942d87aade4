export { findingsOf, type Finding } from './findings';
export { renderMarkdown, type MarkdownOptions } from './markdown';
export { isInsideWorkspace } from './markdown-text';
export { mergeReports } from './merge';
export { clip, counted, oneLine, printable } from './plain-text';
export { buildReport, emptyRun, exitCodeOf, FAIL_ON, hasNews, type FailOn, type Report } from './report';
export { renderSarif } from './sarif';
export { renderText } from './text';
export { countOf, gateSentence, headline, place } from './wording';
