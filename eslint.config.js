import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['out/', 'out-*/', 'dist/', 'test-results/', 'playwright-report/']),
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/recommended'],
  vue.configs['no-layout-rules'],
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    // The type checker knows the globals.
    rules: { 'no-undef': 'off', 'vue/require-default-prop': 'off' },
  },
  {
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'max-lines': ['error', 400],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src-*/**/*.{ts,vue}', 'build/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src-worker/**/*.ts'],
    ignores: ['src-worker/worker.ts'],
    rules: {
      'no-restricted-globals': ['error', 'fetch', 'self', 'postMessage', 'navigator', 'location', 'Worker'],
    },
  },
);
