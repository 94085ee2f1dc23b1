module.exports = {
  testMatch: ['<rootDir>/test/*.jest.js'],
  // The application is an ES module. Babel or ts-jest would serve as well.
  transform: { '/src/.*\\.js$': '<rootDir>/../../scripts/jest-transform.cjs' },
  verbose: true,
}
