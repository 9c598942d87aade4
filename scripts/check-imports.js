// Checks the architecture: imports point down the list of rooms, and reach another room only through its index.ts.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { ROOT } from './root.js';

/** From the top. Rooms on one level do not import each other. */
const LEVELS = [
  ['action', 'cli'],
  ['github', 'init'],
  ['config'],
  ['report'],
  ['changes'],
  ['verify'],
  ['candidates', 'refute'],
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

const source = resolve(process.argv[2] ?? join(ROOT, 'src'));
const levelOf = (room) => LEVELS.findIndex((rooms) => rooms.includes(room));

function faultsOfRoom(room) {
  if (levelOf(room) < 0) return [`${room}: is not a room. Add it to LEVELS in scripts/check-imports.js.`];
  const entry = levelOf(room) === 0 ? 'main.ts' : 'index.ts';
  return existsSync(join(source, room, entry)) ? [] : [`${room}: has no ${entry}`];
}

function faultsOfFile(file) {
  const [room] = file.split('/');
  const { importedFiles } = ts.preProcessFile(readFileSync(join(source, file), 'utf8'));
  return importedFiles.flatMap(({ fileName }) => {
    if (!fileName.startsWith('.') || fileName.endsWith('/package.json')) return [];
    const [other, ...inside] = relative(source, resolve(source, dirname(file), fileName)).split('/');
    if (other === room) return [];
    if (levelOf(other) <= levelOf(room)) return [`${file}: imports ${fileName}, which is not below ${room}/`];
    return inside.length > 0 ? [`${file}: imports ${fileName}, past the index.ts of ${other}/`] : [];
  });
}

const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
const faults = [...readdirSync(source).flatMap(faultsOfRoom), ...files.sort().flatMap(faultsOfFile)];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
