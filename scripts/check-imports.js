// Checks the architecture: imports point down the list of layers, reach another layer only through its index.ts, and
// form no cycle but the recursion of expressions and statements.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { ROOT } from './root.js';

/** From the top. Layers on one level do not import each other. */
const LEVELS = [
  ['action', 'cli'],
  ['github', 'init'],
  ['config'],
  ['report'],
  ['changes'],
  ['verify'],
  ['candidates', 'refute', 'reproducer'],
  ['tiling'],
  ['proof'],
  ['lower', 'link'],
  ['c'],
  ['typing'],
  ['spec'],
  ['syntax'],
  ['tools'],
  ['ir', 'machine'],
];

/** C's expressions, statements and types hold each other, and so do the files that read, type, translate or print them. */
const RECURSIONS = [
  /^c\/(expressions|statements|types)\.ts$/,
  /^c\/skim-(declarations|statements)\.ts$/,
  /^spec\/(expression|primary|types)\.ts$/,
  /^typing\//,
  /^lower\/code\//,
  /^reproducer\/(calls|clauses|declarations|expressions|functions|inputs|stubs)\.ts$/,
];

const source = resolve(process.argv[2] ?? join(ROOT, 'src'));
const levelOf = (layer) => LEVELS.findIndex((layers) => layers.includes(layer));

function faultsOfLayer(layer) {
  if (levelOf(layer) < 0) return [`${layer}: is not a layer. Add it to LEVELS in scripts/check-imports.js.`];
  const entry = levelOf(layer) === 0 ? 'main.ts' : 'index.ts';
  return existsSync(join(source, layer, entry)) ? [] : [`${layer}: has no ${entry}`];
}

/** The files that this one imports, as paths from the source folder. Types count too. */
function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(join(source, file), 'utf8'));
  const local = importedFiles.filter(({ fileName }) => fileName.startsWith('.') && !fileName.endsWith('.json'));
  return local.map(({ fileName }) => {
    const path = relative(source, resolve(source, dirname(file), fileName));
    return { fileName, path, file: existsSync(join(source, `${path}.ts`)) ? `${path}.ts` : `${path}/index.ts` };
  });
}

function faultsOfFile(file) {
  const [layer] = file.split('/');
  return imports.get(file).flatMap(({ fileName, path }) => {
    const [other, ...inside] = path.split('/');
    if (other === layer) return [];
    if (levelOf(other) <= levelOf(layer)) return [`${file}: imports ${fileName}, which is not below ${layer}/`];
    return inside.length > 0 ? [`${file}: imports ${fileName}, past the index.ts of ${other}/`] : [];
  });
}

function reachedFrom(file) {
  const reached = new Set(imports.get(file).map((each) => each.file));
  for (const next of reached) for (const each of imports.get(next) ?? []) reached.add(each.file);
  return reached;
}

function faultsOfCycles(files) {
  const reached = new Map(files.map((file) => [file, reachedFrom(file)]));
  const cycleOf = (file) => files.filter((other) => reached.get(file).has(other) && reached.get(other).has(file));
  const cycles = files.map(cycleOf).filter((cycle, at) => cycle[0] === files[at]);
  const forbidden = cycles.filter((cycle) => !RECURSIONS.some((pattern) => cycle.every((file) => pattern.test(file))));
  return forbidden.map((cycle) => `${cycle.join(', ')}: import each other`);
}

const files = readdirSync(source, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .sort();
const imports = new Map(files.map((file) => [file, importsOf(file)]));
const faults = [
  ...readdirSync(source).flatMap(faultsOfLayer),
  ...files.flatMap(faultsOfFile),
  ...faultsOfCycles(files),
];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
