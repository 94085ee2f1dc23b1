import js from '@eslint/js'
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript'
import { importX } from 'eslint-plugin-import-x'
import globals from 'globals'
import tseslint from 'typescript-eslint'

/** From the top down. A folder imports only from those after it. */
const LAYERS = [
  'runners',
  'exploration',
  'command-line',
  'clients',
  'controls',
  'profiles',
  'features',
  'commands',
  'engine',
  'rdb',
  'files',
  'diagnostics',
  'structures',
  'protocol',
  'runtime',
  'loader',
]

const upwardImports = LAYERS.slice(1).map((layer, i) => ({
  target: `lib/${layer}`,
  from: LAYERS.slice(0, i + 1).map((above) => `lib/${above}`),
  message: 'A folder imports only from those below it: see docs/architecture.md.',
}))

const bareIoredis = { regex: '^ioredis(/built(/index(\\.js)?)?)?$', message: 'Users map this name to the double.' }
const anyIoredis = { regex: '^ioredis(/|$)', message: 'Only lib/clients/ioredis/ uses ioredis.' }

export default tseslint.config(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.jest } },
    rules: {
      // Byte strings hold control characters as a matter of course.
      'no-control-regex': 'off',
    },
  },
  {
    ignores: ['lib/**'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['lib/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      '@typescript-eslint/consistent-type-imports': [
        'error',
        { fixStyle: 'inline-type-imports', disallowTypeAnnotations: false },
      ],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [anyIoredis] }],
      // A feature adds its parameters to the engine's types by extending an interface.
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'with-single-extends' }],
      // Requiring one of our own modules is how it comes to be loaded at first use.
      '@typescript-eslint/no-require-imports': ['error', { allow: ['^\\.'] }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones: upwardImports }],
    },
  },
  {
    files: ['lib/clients/ioredis/**/*.ts', 'lib/*.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [{ ...bareIoredis, allowTypeImports: true }] }],
    },
  },
)
