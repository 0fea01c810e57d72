import { defineConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { contentPolicy } from './scripts/content-policy.mjs';
import { manual } from './scripts/manual.mjs';
import { notices } from './scripts/notices.mjs';

export default defineConfig({
  // Relative addresses let the build work under any base path.
  base: './',
  // The list of what to preload is 3% of the first screen, and the offline copy answers at once anyway.
  build: { modulePreload: false },
  plugins: [
    contentPolicy(),
    manual(),
    notices(),
    VitePWA({
      registerType: 'prompt',
      injectRegister: false,
      strategies: 'injectManifest',
      srcDir: 'src/app',
      filename: 'sw.ts',
      injectManifest: { globPatterns: ['**/*.{js,css,html,svg,png,txt}'], rollupFormat: 'iife' },
      manifest: {
        name: 'Inkwire',
        short_name: 'Inkwire',
        description: 'A serial console for debugging ink-jet labelers and printers in the field.',
        theme_color: '#0b6bcb',
        background_color: '#f3f5f7',
        file_handlers: [
          { action: './', accept: { 'application/jsonl': ['.jsonl'], 'application/x-pcapng': ['.pcapng'] } },
        ],
        // A file opens in the window that is there. Navigating it would end its connection.
        launch_handler: { client_mode: 'focus-existing' },
        icons: [
          { src: 'icon-192.png', sizes: '192x192', type: 'image/png' },
          { src: 'icon-512.png', sizes: '512x512', type: 'image/png' },
          { src: 'icon-maskable-512.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
        ],
      },
    }),
  ],
});
