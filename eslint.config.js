import js from '@eslint/js';
import boundaries from 'eslint-plugin-boundaries';
import lit from 'eslint-plugin-lit';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Each may import only from those before it. */
const CORE = ['bytes', 'dots', 'link', 'capture', 'protocol', 'session', 'task', 'storage'];
const LAYERS = [...CORE, 'ui', 'feature', 'manifest', 'device', 'app'];

/** @type {(from: object, to: object) => object} */
const allow = (from, to) => ({ from: { element: from }, allow: { to: { element: to } } });

export default defineConfig(
  globalIgnores(['dist', 'lib', 'test-results']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked, lit.configs['flat/recommended']],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // Lit calls a template's listeners with the element as `this`.
      '@typescript-eslint/unbound-method': 'off',
      // The source uses unions of strings. With no enums, the slowest rule of all has nothing to check.
      'no-restricted-syntax': ['error', 'TSEnumDeclaration'],
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { boundaries },
    settings: {
      'import/resolver': { node: { extensions: ['.ts'] } },
      'boundaries/elements': [
        ...CORE.map((type) => ({ type, pattern: `src/core/${type}` })),
        { type: 'feature', pattern: 'src/features/*', capture: ['name'] },
        { type: 'device', pattern: 'src/devices/*' },
        { type: 'manifest', pattern: 'src/devices' },
        ...['ui', 'app', 'library'].map((type) => ({ type, pattern: `src/${type}` })),
      ].map((element) => ({ ...element, partialMatch: false })),
    },
    rules: {
      // No device may import another, and no feature another, but for the one pair below.
      'boundaries/dependencies': [
        'error',
        {
          default: 'disallow',
          policies: [
            ...LAYERS.slice(1).map((type, index) => allow({ type }, { types: LAYERS.slice(0, index + 1) })),
            allow({ type: 'library' }, { types: CORE }),
            allow({ type: 'feature', captured: { name: 'decode' } }, { type: 'feature', captured: { name: 'logs' } }),
          ],
        },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/app/**', 'src/**/ui/**', 'src/devices/manifest.ts', 'src/devices/*/index.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['**/ui/**', 'lit', 'lit/*'] }],
    },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
);
