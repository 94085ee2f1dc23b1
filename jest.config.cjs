const common = { transform: { '\\.ts$': '<rootDir>/scripts/jest-transform.cjs' } }

/** What goes through a client runs on the build, as users' tests do: only there is the engine outside the sandbox. */
const built = { '^(\\.\\./)+lib$': '<rootDir>/dist/index.js' }

/** Both supported majors of ioredis are installed; version 5 is under the name `ioredis5`. */
const onBothMajors = (name, testMatch) => [
  { ...common, displayName: `${name}-ioredis6`, testMatch, moduleNameMapper: built },
  {
    ...common,
    displayName: `${name}-ioredis5`,
    testMatch,
    moduleNameMapper: { ...built, '^ioredis(/.*)?$': 'ioredis5$1' },
  },
]

/** Generated sequences and peers need a running Redis. */
const isLive = process.env.COMPAT === 'live'
const compatFiles = [
  '<rootDir>/compat-suite/**/*.test.ts',
  `!**/compat-suite/${isLive ? 'peers' : '{peers,generated}'}/**`,
]
const peers = { ...common, displayName: 'peers', testMatch: ['<rootDir>/compat-suite/peers/*.test.ts'] }

module.exports = {
  testTimeout: 30_000,
  // Many tests wait on other processes. A worker slows down as its heap grows, so it is renewed.
  maxWorkers: '100%',
  workerIdleMemoryLimit: '600MB',
  projects: [
    { ...common, displayName: 'unit', testMatch: ['<rootDir>/__tests__/**/*.test.ts', '!**/__tests__/client/**'] },
    { displayName: 'recipes', testMatch: ['<rootDir>/examples/recipes/*.test.js'], transform: {} },
    ...onBothMajors('client', ['<rootDir>/__tests__/client/**/*.test.ts']),
    ...onBothMajors('compat', compatFiles),
    ...(isLive ? [peers] : []),
  ],
}
