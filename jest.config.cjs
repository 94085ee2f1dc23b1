const common = { transform: { '\\.ts$': '<rootDir>/scripts/jest-transform.cjs' } }

/** What goes through a client runs on the build, as users' tests do: only there is the engine outside the sandbox. */
const built = { '^(\\.\\./)+lib$': '<rootDir>/dist/index.js' }

/** Each client is installed under a name of its own, except ioredis 6. */
const onClient = (name, testMatch, client) => ({
  ...common,
  displayName: `${name}-${client}`,
  testMatch,
  moduleNameMapper: client === 'ioredis6' ? built : { ...built, '^ioredis(/.*)?$': `${client}$1` },
})

const onBothMajors = (name, testMatch) => ['ioredis6', 'ioredis5'].map((client) => onClient(name, testMatch, client))

const clientFiles = ['<rootDir>/__tests__/client/**/*.test.ts']

/** What `npm run test:package` runs: the package as it is installed, and on the other clients. */
const packageProjects = [
  { ...common, displayName: 'package', testMatch: ['<rootDir>/__tests__/package/*.test.ts'] },
  ...['ioredis4', 'iovalkey'].map((client) => onClient('client', clientFiles, client)),
]

/** Generated sequences and peers need a running Redis. */
const isLive = process.env.COMPAT === 'live'
const compatFiles = [
  '<rootDir>/compat-suite/**/*.test.ts',
  `!**/compat-suite/${isLive ? 'peers' : '{peers,generated}'}/**`,
]
const peers = { ...common, displayName: 'peers', testMatch: ['<rootDir>/compat-suite/peers/*.test.ts'] }

const projects = [
  {
    ...common,
    displayName: 'unit',
    testMatch: ['<rootDir>/__tests__/**/*.test.ts', '!**/__tests__/{client,package}/**'],
  },
  { displayName: 'recipes', testMatch: ['<rootDir>/examples/{recipes,races}/*.test.js'], transform: {} },
  ...onBothMajors('client', clientFiles),
  ...onBothMajors('compat', compatFiles),
  ...(isLive ? [peers] : []),
]

module.exports = {
  testTimeout: 30_000,
  // Many tests wait on other processes. A worker slows down as its heap grows, so it is renewed.
  maxWorkers: '100%',
  workerIdleMemoryLimit: '600MB',
  projects: process.env.TESTS === 'package' ? packageProjects : projects,
}
