/** A client whose base URL has no version, as LiteLLM's users set it, calls the second. */
export const withAndWithoutV1 = (path: string) => [`/v1${path}`, path];
