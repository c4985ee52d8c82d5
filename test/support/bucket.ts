import { createHmac, hash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

const SECRET = 'bucket-secret';
const KEYS_PER_PAGE = 2;

/** The signature that a request must carry, worked out from AWS's specification and not by its library. */
function expectedSignature({ method, headers }, url, body) {
  const [, scope, names] = /Credential=keel-test\/(\S+), SignedHeaders=(\S+),/.exec(headers.authorization);
  const query = [...url.searchParams].map((pair) => pair.map(encodeURIComponent).join('=')).sort();
  const signed = names.split(';').map((name) => `${name}:${headers[name]}\n`);
  const canonical = [method, url.pathname, query.join('&'), signed.join(''), names, hash('sha256', body)];
  const toSign = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope, hash('sha256', canonical.join('\n'))];
  const steps = [...scope.split('/'), toSign.join('\n')];
  return steps
    .reduce((key, text) => createHmac('sha256', key).update(text).digest(), Buffer.from(`AWS4${SECRET}`))
    .toString('hex');
}

/** An S3-compatible bucket on loopback. While `down` is set, it refuses everything. */
export async function startBucket() {
  const objects = new Map<string, string>();
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://bucket');
    const body = Buffer.concat(await request.toArray());
    const key = url.pathname.slice('/evidence/'.length);
    const refuse = (status, code) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
    if (bucket.down) return refuse(503, 'SlowDown');
    if (!request.headers.authorization.endsWith(expectedSignature(request, url, body)))
      return refuse(403, 'SignatureDoesNotMatch');
    if (request.method === 'PUT') {
      if (request.headers['content-md5'] !== hash('md5', body, 'base64')) return refuse(400, 'BadDigest');
      objects.set(key, String(body));
      return response.end();
    }
    if (key) return objects.has(key) ? response.end(objects.get(key)) : refuse(404, 'NoSuchKey');
    const { prefix, 'start-after': after } = Object.fromEntries(url.searchParams);
    const keys = [...objects.keys()].filter((each) => each.startsWith(prefix) && each > after).sort();
    const contents = keys.slice(0, KEYS_PER_PAGE).map((each) => `<Contents><Key>${each}</Key></Contents>`);
    response.end(
      `<ListBucketResult><IsTruncated>${keys.length > KEYS_PER_PAGE}</IsTruncated>${contents.join('')}</ListBucketResult>`,
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const bucket = {
    objects,
    down: false,
    env: {
      KEEL_CHECKPOINT_S3_URL: `http://127.0.0.1:${server.address().port}/evidence`,
      KEEL_CHECKPOINT_S3_ACCESS_KEY_ID: 'keel-test',
      KEEL_CHECKPOINT_S3_SECRET_ACCESS_KEY: SECRET,
    },
    close: () => server.close().closeAllConnections(),
  };
  return bucket;
}
