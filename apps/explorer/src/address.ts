import { useEffect, useState } from 'preact/hooks';

/** All that a view shows is in its address, so any view can be shared. Views use the API's names where they can. */
export type Parameters = Readonly<Record<string, string | number | readonly string[] | null | undefined>>;

/** A reader's choices that hold in every view. */
const CARRIED = ['measure', 'smoothed', 'revision'];
const NAVIGATED = 'regdata:navigated';

export function queryOf(parameters: Parameters): string {
  const pairs = Object.entries(parameters).flatMap(([name, given]) =>
    [given ?? []].flat().map((value) => [name, String(value)]),
  );
  return new URLSearchParams(pairs).toString();
}

export function given(name: string): string | undefined {
  return new URLSearchParams(location.search).get(name) ?? undefined;
}

export function allGiven(name: string): string[] {
  return new URLSearchParams(location.search).getAll(name);
}

/** Those of the present address. */
export function picked(...names: readonly string[]): Parameters {
  return Object.fromEntries(names.map((name) => [name, allGiven(name)]));
}

/** The address of another view. */
export function addressOf(view: string, parameters: Parameters = {}): string {
  const query = queryOf({ view: view === 'overview' ? null : view, ...picked(...CARRIED), ...parameters });
  return query === '' ? './' : `?${query}`;
}

/** The address of this view, with some parameters changed. */
export function addressWith(changes: Parameters): string {
  return `?${queryOf({ ...picked(...new URLSearchParams(location.search).keys()), ...changes })}`;
}

export function navigate(address: string, { replace = false } = {}): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', address);
  dispatchEvent(new Event(NAVIGATED));
}

/** Renders again whenever the address changes. */
export function useAddress(): string {
  const [address, setAddress] = useState(location.search);
  useEffect(() => {
    const update = (): void => setAddress(location.search);
    for (const event of ['popstate', NAVIGATED]) addEventListener(event, update);
    return () => {
      for (const event of ['popstate', NAVIGATED]) removeEventListener(event, update);
    };
  }, []);
  return address;
}

/** Lets a plain link to another view be followed without loading the page again. */
export function followInPage(event: MouseEvent): void {
  const link = (event.target as Element).closest('a');
  const isModified = event.metaKey || event.ctrlKey || event.shiftKey || event.altKey;
  if (!link || isModified || !/^(\?|\.\/$)/.test(link.getAttribute('href') ?? '')) return;
  event.preventDefault();
  navigate(link.href);
}
