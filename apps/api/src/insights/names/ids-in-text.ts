/** An id, with the `api_key:` that a key's name replaces too. */
export const ID_IN_TEXT = /(?:api_key:)?([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})/g;

export const idsIn = (text: string) => [...text.matchAll(ID_IN_TEXT)].map(([, id = '']) => id);
