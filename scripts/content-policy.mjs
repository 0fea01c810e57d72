const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "manifest-src 'self'",
  // xterm.js writes style elements and attributes as it runs, and takes no nonce. A style can still fetch from no host.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' blob: data:",
  // The Diagraph's Network tab sends to an address that the user types.
  'connect-src http:',
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/**
 * A build plugin that puts the content security policy in the page, since a static host sends no such header.
 * @returns {import('vite').Plugin}
 */
export function contentPolicy() {
  return {
    name: 'inkwire-content-policy',
    apply: 'build',
    transformIndexHtml: (html) =>
      html.replace(/<meta charset.*>/, `$&\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`),
  };
}
