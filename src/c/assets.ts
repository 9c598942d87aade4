import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

export const STANDARD_HEADERS = fileURLToPath(new URL('./include', import.meta.url));

/** The build puts it beside the bundle. Run from source, it is in its package. */
export function wasmPath(packageName: string): string {
  const beside = fileURLToPath(new URL(`./${packageName}.wasm`, import.meta.url));
  return existsSync(beside) ? beside : createRequire(import.meta.url).resolve(`${packageName}/${packageName}.wasm`);
}
