const SETTINGS = ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy'];

type Fetch = (url: URL, options: RequestInit) => Promise<Response>;

/**
 * Returns a `fetch` that honours `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`, which Node's own ignores. undici is slow
 * to load, so it is imported only if a proxy is set.
 */
export async function fetchThroughProxy(): Promise<Fetch> {
  const set = SETTINGS.filter((name) => process.env[name]);
  if (set.length === 0) return fetch;
  const { default: undici } = await import('undici');
  const dispatcher = new undici.EnvHttpProxyAgent({
    httpsProxy: proxyIn('HTTPS_PROXY'),
    httpProxy: proxyIn('HTTP_PROXY'),
  });
  return (url, options) => (undici.fetch as unknown as Fetch)(url, { ...options, dispatcher } as never);
}

/** As in curl, the lower-case variable takes precedence, and the scheme may be left out. */
function proxyIn(name: string): string {
  const value = process.env[name.toLowerCase()] || process.env[name] || '';
  return value === '' || value.includes('://') ? value : `http://${value}`;
}
