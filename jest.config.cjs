const common = { transform: { '\\.ts$': '<rootDir>/scripts/jest-transform.cjs' } }

/** Both supported majors of ioredis are installed; version 5 is under the name `ioredis5`. */
const onBothMajors = (name, testMatch) => [
  { ...common, displayName: `${name}-ioredis6`, testMatch },
  { ...common, displayName: `${name}-ioredis5`, testMatch, moduleNameMapper: { '^ioredis(/.*)?$': 'ioredis5$1' } },
]

module.exports = {
  testTimeout: 30_000,
  projects: [
    { ...common, displayName: 'unit', testMatch: ['<rootDir>/__tests__/**/*.test.ts', '!**/__tests__/client/**'] },
    { displayName: 'recipes', testMatch: ['<rootDir>/examples/recipes/*.test.js'], transform: {} },
    ...onBothMajors('client', ['<rootDir>/__tests__/client/**/*.test.ts']),
    ...onBothMajors('compat', ['<rootDir>/compat-suite/**/*.test.ts', '!**/compat-suite/peers/**']),
    { ...common, displayName: 'peers', testMatch: ['<rootDir>/compat-suite/peers/*.test.ts'] },
  ],
}
