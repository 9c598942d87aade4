export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }] },
  globalSetup: '<rootDir>/test/support/run-folder.js',
  // Jest leaves one core free by default, which on two cores halves it.
  maxWorkers: '100%',
  testTimeout: 120_000,
  reporters: ['default', '<rootDir>/scripts/skip-reporter.js'],
};
