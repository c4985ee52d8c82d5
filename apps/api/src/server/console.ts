import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import { linkTo } from '../platform/public-url.js';
import { PACKAGE_ROOT } from '../platform/version.js';

const BUILT = join(PACKAGE_ROOT, 'dist/console');

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "connect-src 'self'",
    // The editor draws its error marks with data: images.
    "img-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

const homeAddress = () => linkTo('/console/');
const isUnderAPath = () => URL.canParse(homeAddress()) && new URL(homeAddress()).pathname !== '/console/';

/** The one page. Under a proxy's path its links lead up from its address, so that it works without the proxy too. */
async function page({ url }: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  const [path = ''] = url.split('?');
  const root = isUnderAPath() ? '../'.repeat(path.split('/').length - 2) || './' : '/';
  const html = (await readFile(join(BUILT, 'index.html'), 'utf8'))
    .replaceAll('"./assets/', `"${root}assets/`)
    .replace('name="keel-root" content="/"', `name="keel-root" content="${root}"`);
  return reply.header('cache-control', 'no-cache').type('text/html; charset=utf-8').send(html);
}

const pages: FastifyPluginAsync = async (fastify) => {
  fastify.addHook('onRequest', (_request, reply, done) => {
    reply.headers(HEADERS);
    done();
  });
  // An asset's name holds the hash of its contents.
  await fastify.register(fastifyStatic, {
    root: join(BUILT, 'assets'),
    prefix: '/assets/',
    wildcard: false,
    immutable: true,
    maxAge: '1y',
  });
  // A proxy may give both `/keel` and `/keel/` as `/`, and no relative link suits the two.
  fastify.get('/', isUnderAPath() ? (_request, reply) => reply.redirect(homeAddress()) : page);
  for (const path of ['/console', '/console/*']) fastify.get(path, page);
};

/** The web console. Its pages are at `/` and under `/console`, so every other unknown path stays a JSON 404. */
@Injectable()
export class ConsolePages implements OnModuleInit {
  constructor(private readonly http: HttpAdapterHost) {}

  onModuleInit(): void {
    this.http.httpAdapter.getInstance<FastifyInstance>().register(pages);
  }
}
