module.exports = { testMatch: ['**/*.jest.cjs'], testSequencer: './by-name.cjs', testTimeout: 60_000, transform: {} }
