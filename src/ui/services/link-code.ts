import { once } from '../lazy';

/** The code that works a link. The first screen does without it, and it is fetched at the user's first move. */
export const loadLinkCode = once(async () => {
  const [{ Session }, { SerialLink }] = await Promise.all([
    import('../../core/session/session'),
    import('../browser/serial-link'),
  ]);
  return { Session, SerialLink };
});
