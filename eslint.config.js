import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import reactHooks from 'eslint-plugin-react-hooks'
import tseslint from 'typescript-eslint'
import { folderOrder } from './scripts/lint/folder-order.js'
import { noCycle } from './scripts/lint/no-cycle.js'

const TESTS = ['**/*.{test,spec}.ts', '**/testing/**']

const SOLVER_STANDS_ALONE = {
  regex: '(^|/)(api|web|prisma)/|^(@prisma/|@apollo/|pg$|express$|graphql|node:https?$|node:net$)',
  message: 'The solver knows nothing of databases, HTTP or the app.',
}

const NO_BACK_ENDS = {
  regex: '(^|/)linalg/back-ends/(?!kernel-module\\.js$)',
  message: 'Memory stays in linalg. Call a kernel through a typed wrapper, which kernel-module.ts makes.',
}

const ONE_DOOR = {
  regex: '(^|/)solver/(?!internal\\.js$)',
  message: 'Import the solver from solver/internal.ts, and export there what is missing.',
}

const DRAWING_STANDS_ALONE = {
  regex: '(^|/)(solver|api|web)/|^(node:|react|next|leaflet|uplot)',
  message: 'The drawing code runs in the browser and in Node.js, and knows neither.',
}

const DRAWING_DOOR = { regex: '(^|/)drawing/(?!index\\.js$)', message: 'Import drawings from drawing/index.ts.' }

const TUPLE = 'ArrayExpression:not(:has(> SpreadElement))'
const PACKED_DECLARATION = {
  selector: `VariableDeclarator[id.type="ArrayPattern"] > :matches(${TUPLE}, TSAsExpression:has(> ${TUPLE})).init`,
  message: 'Declare one named value at a time.',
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
  {
    ignores: TESTS,
    plugins: { imports: { rules: { 'folder-order': folderOrder, 'no-cycle': noCycle } } },
    rules: {
      'imports/folder-order': 'error',
      'imports/no-cycle': 'error',
      'no-restricted-syntax': ['error', PACKED_DECLARATION],
    },
  },
  forbid('drawing/**', [DRAWING_STANDS_ALONE]),
  forbid('solver/*.ts', [SOLVER_STANDS_ALONE]),
  forbid('solver/*/**', [SOLVER_STANDS_ALONE, NO_BACK_ENDS, DRAWING_DOOR]),
  forbid('solver/linalg/**', [SOLVER_STANDS_ALONE]),
  forbid('bench/**', [ONE_DOOR]),
  forbid('api/**', [ONE_DOOR, NO_WEB, { regex: '^@prisma/|/generated/', message: 'Only api/catalogue uses Prisma.' }]),
  forbid('api/catalogue/**', [ONE_DOOR, NO_WEB]),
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
