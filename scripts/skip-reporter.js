// A Jest reporter that names each skipped test. TILECHECK_REQUIRE_TOOLS lists the tools whose absence is a failure.
export default class SkipReporter {
  #error;

  onRunComplete(_contexts, { testResults }) {
    const skipped = testResults.flatMap((file) => file.testResults).filter(({ status }) => status === 'pending');
    const required = (process.env.TILECHECK_REQUIRE_TOOLS ?? '').split(',').filter(Boolean);
    const needsOf = (name) => /\[needs (.*)\]$/.exec(name)?.[1].split(', ') ?? [];
    // Tests that a name filter left out are pending too, and are of no interest.
    const names = skipped.map(({ fullName }) => fullName).filter((name) => needsOf(name).length > 0);
    if (names.length > 0) console.log(`\nSkipped for want of a tool:\n${names.map((name) => `  ${name}`).join('\n')}`);

    const absent = required.filter((tool) => names.some((name) => needsOf(name).includes(tool)));
    if (absent.length === 0) return;
    this.#error = new Error(`This run requires ${absent.join(' and ')}, and tests were skipped without.`);
    console.error(`\n${this.#error.message}`);
  }

  getLastError() {
    return this.#error;
  }
}
