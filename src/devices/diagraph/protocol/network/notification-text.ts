import { byteString } from '../../../../core/bytes/ascii';
import { parseHex } from '../../../../core/bytes/hex';
import { accept, grouped, plural, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { scanNotifications, type Notifications } from './notification';

const MAX_CHARACTERS = 2_000_000;

/** Notifications as text, or as that text's bytes in hex. */
export function readNotificationText(text: string): Parsed<Notifications> {
  if (text.length > MAX_CHARACTERS) return refuse(`It has more than ${grouped(MAX_CHARACTERS)} characters.`);
  const hex = text.includes('=') ? undefined : parseHex(text);
  const { list, otherLines } = scanNotifications(hex?.ok ? byteString(hex.value) : text);
  if (list.length === 0)
    return refuse('It holds no notification. One has the lines ifc=, cnt=, prntng=, encspd= and state=.');
  const [first] = otherLines;
  const remarks = [
    hex?.ok === true && 'Read as hex.',
    first !== undefined && `Left out: ${plural(otherLines.length, 'other line')}, first at line ${first}.`,
  ].filter((remark) => remark !== false);
  return accept({ list, remarks });
}
