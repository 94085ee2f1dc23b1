// How each runner is configured and started, and how its users write a test file.

const asModule = (source) =>
  "import { afterEach, beforeEach, describe, expect, test } from 'vitest'\n" +
  source.replace(/^const (.+) = require\((.+)\)$/gm, 'import $1 from $2')

export const RUNNERS = {
  jest: {
    title: 'Jest, in band',
    extension: 'js',
    cachesTransforms: true,
    testFile: (source) => source,
    // The cache is moved only so that it is removed with the project.
    config: (settings) => ({ cacheDirectory: '<rootDir>/node_modules/.cache/jest', ...settings }),
    command: ['node_modules/jest/bin/jest.js', '--runInBand', '--json'],
  },
  vitest: {
    title: 'Vitest, one worker',
    extension: 'mjs',
    testFile: asModule,
    config: (settings) => ({ test: { ...settings } }),
    command: ['node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=1', '--reporter=default', '--reporter=json'],
  },
}
