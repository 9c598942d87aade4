import { outcomeOf } from '../support/prover';

async function counterexampleOf(source) {
  const { verdict, counterexample } = await outcomeOf(source);
  expect(verdict).toBe('violated');
  const inputs = Object.fromEntries(counterexample.inputs.map(({ name, value }) => [name, value]));
  const failing = counterexample.arrays.flatMap(({ name, cells }) =>
    cells.filter((cell) => cell.failing).map(({ index }) => `${name}[${index}]`),
  );
  return { ...counterexample, inputs, failing: failing.sort() };
}

test('a pointer into a global is reported under both names', async () => {
  const { overlap, failing } = await counterexampleOf(`int open[8];
    void f(int *fault) {
      for (int i = 0; i < 8; i++) { open[i] = 1; fault[i] = 0; }
      for (int j = 0; j < 8; j++) assert(open[j] == 1);
    }`);
  expect(overlap).toContain('fault == open.');
  expect(failing).toEqual(['open[0]']);
});

test('of three pointers, only the two that must overlap are named', async () => {
  const { overlap } = await counterexampleOf(`void f(int *out, const int *in, int *log, int n) {
      for (int i = 0; i < n; i++) log[i] = 0;
      for (int i = 0; i < n; i++) out[i] = in[i] ^ 1;
      for (int j = 0; j < n; j++) assert(out[j] == (in[j] ^ 1));
    }`);
  expect(overlap).toContain('overlap: in == out.');
});

test('pointers in an array may overlap too', async () => {
  const { overlap, inputs } = await counterexampleOf(`void f(int **row, int n) {
      for (int i = 0; i < n; i++) row[i][0] = i;
      for (int j = 0; j < n; j++) assert(row[j][0] == j);
    }`);
  expect(overlap).toContain('the pointers in row point into one array');
  expect(inputs).toEqual({ n: '2' });
});

test.each([
  ['only marks the end', 'for (int *p = first; p < last - 1; p++) *p = 0;'],
  ['is walked back', 'for (int *p = last; p > first + 1;) *--p = 0;'],
])('a pointer that %s of a range is no overlap', async (_, loop) => {
  const { overlap, failing } = await counterexampleOf(`void f(int *first, int *last) {
      ${loop}
      for (int *q = first; q < last; q++) assert(*q == 0);
    }`);
  expect(overlap).toBeUndefined();
  expect(failing).toEqual(['first[0]']);
});

test('the size is the smallest even when the values have to change with it', async () => {
  const { inputs } = await counterexampleOf(`void f(uint8_t *seq, int n, uint8_t first) {
      for (int i = 0; i < n; i++) seq[i] = first + i;
      for (int j = 0; j < n; j++) assert(seq[j] == first + j);
    }`);
  expect(inputs).toEqual({ n: '2', first: '255' });
});

test('a size may be negative', async () => {
  const { inputs } = await counterexampleOf(`void f(int *a, int n) {
      int done;
      for (done = 0; done < n; done++) a[done] = 0;
      for (int j = 0; j < n; j++) assert(a[j] == 0);
      assert(done == n);
    }`);
  expect(inputs).toEqual({ n: '-1' });
});

test('what a call wrote is shown once, with its line', async () => {
  const { arrays } = await counterexampleOf(`void receive(int *words);
    void f(void) {
      int words[4] = {0};
      receive(words);
      for (int j = 0; j < 4; j++) assert(words[j] == 0);
    }`);
  expect(arrays).toHaveLength(1);
  expect(arrays[0].cells[0]).toEqual({ index: '0', after: '1', writtenBy: 'line 7', failing: true });
});
