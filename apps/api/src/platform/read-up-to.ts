/** All of a stream. It stops reading, and throws, as soon as there is more than `maxBytes`. */
export async function readUpTo(source: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source) {
    chunks.push(chunk);
    if ((size += chunk.length) > maxBytes) throw new Error(`it is larger than ${maxBytes / 2 ** 20} MiB`);
  }
  return Buffer.concat(chunks);
}
