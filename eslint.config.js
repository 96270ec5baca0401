import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import reactHooks from 'eslint-plugin-react-hooks'
import tseslint from 'typescript-eslint'

const TESTS = ['**/*.{test,spec}.ts', '**/testing/**']

/** Each folder of the solver, and the folders that it may import from. */
const SOLVER_LAYERS = {
  linalg: [],
  geodesy: ['linalg'],
  formats: ['geodesy', 'linalg'],
  analysis: ['geodesy', 'linalg'],
  shelf: [],
  // The adjustment gives its crew orders, and the crew's threads run the adjustment's tasks.
  adjust: ['analysis', 'crew', 'geodesy', 'linalg', 'shelf'],
  crew: ['adjust', 'analysis', 'formats', 'linalg', 'shelf'],
  simulate: ['formats', 'geodesy', 'linalg'],
  project: ['adjust', 'formats', 'geodesy'],
  report: ['formats', 'geodesy'],
  export: ['analysis', 'formats', 'geodesy', 'report'],
}

const SOLVER_STANDS_ALONE = {
  regex: '(^|/)(api|web|prisma)/|^(@prisma/|@apollo/|pg$|express$|graphql|node:https?$|node:net$)',
  message: 'The solver knows nothing of databases, HTTP or the app.',
}

const NO_WEB = { regex: '(^|/)web/', message: 'The API does not import the web app.' }

/**
 * @param {string} files
 * @param {{ regex: string, message: string }[]} patterns
 * @returns {import('eslint').Linter.Config}
 */
const forbid = (files, patterns) => ({
  files: [files],
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
})

const solverLayers = Object.entries(SOLVER_LAYERS).map(([layer, /** @type {string[]} */ below]) => {
  const above = Object.keys(SOLVER_LAYERS).filter((other) => ![layer, ...below].includes(other))
  return forbid(`solver/${layer}/**`, [
    SOLVER_STANDS_ALONE,
    {
      regex: `^(\\.\\./)+((${above.join('|')})/|index\\.js)`,
      message: `Imports run one way: solver/${layer} may use ${below.join(', ') || 'no other folder'}.`,
    },
  ])
})

export default defineConfig(
  {
    ignores: [
      'dist',
      'api/catalogue/generated',
      'epochframe-data',
      'epochframe-demo',
      'web/.next',
      'web/out',
      'web/**/*-env.d.ts',
    ],
  },
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Under noUncheckedIndexedAccess, `!` is how numerical code reads a typed array within its bounds.
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      'no-undef': 'off',
      eqeqeq: 'error',
    },
  },
  {
    // AssemblyScript is type-checked by its own compiler.
    files: [...TESTS, 'solver/**/assembly/**'],
    extends: [tseslint.configs.disableTypeChecked],
  },
  { files: TESTS, rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  forbid('solver/*.ts', [SOLVER_STANDS_ALONE]),
  solverLayers,
  forbid('api/**', [NO_WEB, { regex: '^@prisma/|/generated/', message: 'Only api/catalogue uses Prisma.' }]),
  forbid('api/catalogue/**', [
    NO_WEB,
    { regex: '^\\.\\./(graphql|http|cli|jobs|import|demo)/', message: 'The catalogue is below the rest of the API.' },
  ]),
  {
    files: ['api/**'],
    ignores: ['api/catalogue/**', ...TESTS],
    rules: { 'no-restricted-properties': ['error', { property: 'db', message: 'Only api/catalogue uses Prisma.' }] },
  },
  {
    files: ['web/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': { rules: reactHooks.rules } },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  forbid('web/**', [{ regex: '(^|/)(api|solver|prisma)/', message: 'The web app speaks GraphQL only.' }]),
)
