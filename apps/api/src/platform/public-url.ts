// Like the log's level, this is set once for the process, because links are written by plain functions in every layer.
let address: string | undefined;

export function setPublicUrl(url: string | undefined): void {
  address = url;
}

/** `KEEL_PUBLIC_URL`, with no slash at its end. It is never guessed from a request, whose Host anyone can write. */
export const publicUrl = () => address;

/** A link to one of Keel's paths: whole if the public address is known, and otherwise the path alone. */
export const linkTo = (path: string) => (address ?? '') + path;
