// Runs whole processes under a time and a memory limit, and sums up the figures.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** Any process still running when the benchmark is interrupted. */
const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill()));

/**
 * Gives `{ status, stdout, seconds, megabytes, stopped }`, where `stopped` is 'time' or 'memory' if a limit ended it.
 * Memory is the largest sum of the peaks of the processes alive at once, looked at every `sampleMilliseconds`.
 * It comes from /proc, so it is 0 on systems without one.
 */
export function measure(program, args, { cwd, env, seconds = 600, megabytes = Infinity, sampleMilliseconds } = {}) {
  const started = performance.now();
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'ignore'] });
  const result = { stdout: '', megabytes: 0 };
  const stop = (limit) => {
    result.stopped ??= limit;
    child.kill();
  };
  const sample = () => {
    result.megabytes = Math.max(result.megabytes, treeMegabytes(child.pid));
    if (result.megabytes > megabytes) stop('memory');
  };
  const timer = setTimeout(stop, seconds * 1000, 'time');
  const sampler = sampleMilliseconds && setInterval(sample, sampleMilliseconds);
  running.add(child);
  child.stdout.setEncoding('utf8').on('data', (chunk) => (result.stdout += chunk));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status) => {
      clearTimeout(timer);
      clearInterval(sampler);
      running.delete(child);
      resolve({ ...result, status, seconds: (performance.now() - started) / 1000 });
    });
  });
}

function treeMegabytes(pid) {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    return children.reduce((sum, child) => sum + treeMegabytes(child), own);
  } catch {
    return 0; // It has just ended.
  }
}

/** As `measure`, with the parsed `report` if tilecheck printed one. */
export async function tilecheck(cli, args, options) {
  const result = await measure(process.execPath, [cli, ...args, '--format', 'json'], options);
  try {
    return { ...result, report: JSON.parse(result.stdout) };
  } catch {
    return result;
  }
}

/** Keeps the order of `items`. */
export async function inParallel(items, jobs, work) {
  const results = [];
  let next = 0;
  const lane = async () => {
    for (let i = next++; i < items.length; i = next++) results[i] = await work(items[i]);
  };
  await Promise.all(Array.from({ length: jobs }, lane));
  return results;
}

export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
export const geometricMean = (numbers) => Math.exp(sum(numbers.map(Math.log)) / numbers.length);

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const fixed = (number, digits = 2) => (Number.isFinite(number) ? number.toFixed(digits) : '-');

/** As Markdown, aligned so that it also reads in a terminal. */
export function printTable(header, rows) {
  const widths = header.map((_, k) => Math.max(3, ...[header, ...rows].map((row) => String(row[k]).length)));
  const line = (row) =>
    `| ${row.map((cell, k) => String(cell)[k === 0 ? 'padEnd' : 'padStart'](widths[k])).join(' | ')} |`;
  const rule = widths.map((width, k) => (k === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
  console.log(`${[header, rule, ...rows].map(line).join('\n')}\n`);
}
