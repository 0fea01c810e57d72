import * as v from 'valibot';
import { accept, refuse, type Parsed } from '../bytes/parsed';

export interface JsonFormat {
  readonly format: string;
  readonly version: number;
  /** The oldest that is read too. */
  readonly oldestVersion?: number;
  /** As in “It is not an Inkwire font”. */
  readonly noun: string;
  /** What to say of a file that is no JSON and never was of this format. */
  readonly foreign: string;
}

/** Parses a file that starts with its format's name and version, and checks those two. */
export function readVersionedJson(
  text: string,
  { format, version, oldestVersion = version, noun, foreign }: JsonFormat,
): Parsed<unknown> {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    return refuse(text.includes(format) ? `It is damaged or incomplete: ${(error as Error).message}.` : foreign);
  }
  if (!v.is(v.looseObject({ format: v.literal(format), version: v.number() }), json)) {
    return refuse(`It is not ${noun}: the format “${format}” or the version is missing.`);
  }
  if (json.version >= oldestVersion && json.version <= version) return accept(json);
  return refuse(`It is in version ${json.version} of the format, and this Inkwire reads version ${version}.`);
}
