/**
 * Clearing the site's data takes the offline copy too, and with no network no more code can then be fetched.
 * So all that Save capture and Export everything need is loaded beforehand.
 */
export function preloadSaving(): void {
  void Promise.allSettled([
    import('./traffic/save-captures'),
    import('../ui/browser/stored-captures'),
    import('../ui/browser/open-database'),
    import('./about').then(({ loadStores }) => loadStores()),
  ]);
}
