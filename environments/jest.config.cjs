module.exports = {
  testMatch: ['<rootDir>/*.test.ts'],
  transform: { '\\.ts$': '<rootDir>/../scripts/jest-transform.cjs' },
  globalSetup: '<rootDir>/pack.ts',
  testTimeout: 120_000,
  maxWorkers: '100%',
  maxConcurrency: 2,
}
