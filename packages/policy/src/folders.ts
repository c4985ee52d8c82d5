// Whether a path is below a folder, by its text alone. Keel never sees the disk, and so no symbolic link.

interface Place {
  /** A server that expects a path reads a `file:` URI as a relative one, so each is compared only with its like. */
  isUri: boolean;
  names: string[];
}

const FILE_URI = /^file:(?:\/\/(?=\/)|(?=\/[^/]))/i;
/** Servers differ on these: a backslash, a control character, and an ending that some trim. */
const AMBIGUOUS = /[\\\p{Cc}]|[\s"']$/u;
/** An escaped separator or NUL, or an escaped `..`, which a server that decodes once more would act on. */
const STILL_ESCAPED = /%(?:2f|5c|00)|(?:^|\/)(?:%2e(?:\.|%2e)|\.%2e)(?:\/|$)/i;

function pathOfUri(uri: string): string | undefined {
  if (/[?#]|%2f/i.test(uri)) return undefined;
  try {
    return decodeURIComponent(uri.replace(FILE_URI, ''));
  } catch {
    return undefined;
  }
}

/** Undefined unless every server would take the text for the same absolute path. */
function placeOf(text: string): Place | undefined {
  const isUri = FILE_URI.test(text);
  const path = isUri ? pathOfUri(text) : text;
  if (!path?.startsWith('/') || AMBIGUOUS.test(path) || STILL_ESCAPED.test(path)) return undefined;
  // A URI's `..` undoes an empty name, where a path's undoes the name before it.
  if (isUri && path.includes('//') && path.includes('/..')) return undefined;
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return { isUri, names };
}

/** A name as a disk that ignores case and the form of accents has it. */
export const folded = (name: string) => name.normalize('NFC').toUpperCase().toLowerCase();

export function folderProblem(value: unknown): string | undefined {
  const folders = [value].flat();
  const expected =
    'expected an absolute folder such as /srv/project or file:///srv/project, or a list of them';
  if (folders.length === 0 || !folders.every((each) => typeof each === 'string')) return expected;
  if (folders.some((each) => each.includes('*')))
    return 'takes no *. A folder stands for everything below it, so write only the folder.';
  if (folders.some((each) => /^[A-Za-z]:|\\/.test(each))) return `${expected}. Windows paths are not read.`;
  return folders.every(placeOf) ? undefined : expected;
}

/**
 * Whether a path is one of `folders` or below one. Undefined if its text does not tell.
 *
 * @example
 * const isWithin = folderTest(['/project']);
 * isWithin('/project/src/../README.md'); // true
 * isWithin('/project-evil/x'); // false
 * isWithin('README.md'); // undefined
 */
export function folderTest(folders: readonly string[]): (path: string) => boolean | undefined {
  const places = folders.flatMap((each) => placeOf(each) ?? []);
  return (path) => {
    const place = placeOf(path);
    const alike = places.filter(({ isUri }) => isUri === place?.isUri);
    if (!place || alike.length === 0) return undefined;
    const isBelow = (spell: (name: string) => string) =>
      alike.some(({ names }) => names.every((name, i) => spell(name) === spell(place.names[i] ?? '')));
    if (isBelow((name) => name)) return true;
    return isBelow(folded) ? undefined : false;
  };
}
