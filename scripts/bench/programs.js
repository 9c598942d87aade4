// The C that the speed benchmark generates.

export function arrayOfSize(size) {
  return `#include <assert.h>
int cells[${size}];
void fill(int min) {
  for (int i = 0; i < ${size} / 2; i++) {
    cells[2 * i] = min;
    cells[2 * i + 1] = min > 7 ? min : 7;
  }
  for (int j = 0; j < ${size}; j++) assert(cells[j] >= min);
}
`;
}

/** One loop fills an array, and each of the others copies the last one. */
export function chainOfLoops(count) {
  const stages = Array.from({ length: count }, (_, k) => k);
  const loop = (k) => `  for (int i = 0; i < n; i++) a${k}[i] = ${k === 0 ? 'value' : `a${k - 1}[i]`};`;
  return `#include <assert.h>
void chain(int n, int value) {
  assert(n > 0);
  int ${stages.map((k) => `a${k}[n]`).join(', ')};
${stages.map(loop).join('\n')}
  for (int j = 0; j < n; j++) assert(a${count - 1}[j] == value);
}
`;
}

/** Every file holds a target and includes the one header. The first `changed` of them are edited. */
export function largeRepository(size, changed = 0, { areAlike = true } = {}) {
  const source = (k) => `#include "../../include/levels.h"
void fill_${k}(int *cells, int n) {
  for (int i = 0; i < n; i++) cells[i] = LOWEST + ${(areAlike ? 0 : 2 * k) + (k < changed ? 2 : 1)};
  for (int j = 0; j < n; j++) assert(cells[j] > LOWEST);
}
`;
  return {
    'include/levels.h': '#include <assert.h>\n#define LOWEST 0\n',
    ...Object.fromEntries(Array.from({ length: size }, (_, k) => [`src/part${k % 40}/fill_${k}.c`, source(k)])),
  };
}

/**
 * An `array-tiling` task with its size fixed, for a bounded checker. A size that must be a multiple of k is rounded
 * up to one, or the task would return before its first loop.
 */
export function withFixedSize(text, cells) {
  const choice = /\b([A-Z_]+) = __VERIFIER_nondet_int\(\)/;
  const name = choice.exec(text)?.[1];
  if (!name) return undefined;
  const step = Number(new RegExp(`${name}\\s*%\\s*(\\d+)`).exec(text)?.[1] ?? 1);
  return text.replace(choice, `${name} = ${Math.ceil(cells / step) * step}`);
}
