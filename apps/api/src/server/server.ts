import 'reflect-metadata';
import { isIPv6 } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { exceptionsIn } from '../firewall/exceptions.js';
import { AccessGuard } from '../identity/access.guard.js';
import { StartupError, describeError, errorCode } from '../platform/errors.js';
import { ErrorFilter } from '../platform/http/error.filter.js';
import { createHttpAdapter } from '../platform/http/fastify.js';
import { ValidationPipe } from '../platform/http/validation.js';
import { log } from '../platform/log.js';
import { openPlatform } from '../platform/platform.js';
import { probePort } from '../platform/ports.js';
import { setPublicUrl } from '../platform/public-url.js';
import { readSettings, type Settings } from '../platform/settings.js';
import { AppModule } from './app.module.js';
import { serveDirectly } from './direct-routes.js';
import { drainOf } from './drain.js';
import { FirstStart, type Installation } from './first-start.js';
import { limitStrangersBodies } from './stranger-bodies.js';

export interface Server {
  url: string;
  settings: Settings;
  /** Present on the first start only. */
  installation: Installation | undefined;
  /** Finishes the requests in flight, then stops everything that was started. */
  close(): Promise<void>;
}

function cannotListen({ KEEL_HOST, KEEL_PORT }: Settings, error: unknown): never {
  throw new StartupError(
    errorCode(error) === 'EADDRINUSE'
      ? `Port ${KEEL_PORT} is taken. Stop what is using it, or set KEEL_PORT to another.`
      : `Cannot listen on ${KEEL_HOST}:${KEEL_PORT} (${describeError(error)}). Check KEEL_HOST and KEEL_PORT.`,
  );
}

function urlOf(host: string, port: number): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`;
}

export async function startServer(env: NodeJS.ProcessEnv): Promise<Server> {
  const settings = readSettings(env);
  // A misspelt rule must stop the server before anything has been opened.
  const exceptions = exceptionsIn(settings);
  log.level = settings.KEEL_LOG_LEVEL;
  setPublicUrl(settings.KEEL_PUBLIC_URL);
  // Before anything is created, so that a taken port costs nothing.
  await probePort(settings.KEEL_HOST, settings.KEEL_PORT).catch((error: unknown) =>
    cannotListen(settings, error),
  );
  const platform = await openPlatform(settings);
  let drain: (() => Promise<void>) | undefined;
  const close = async () => {
    await drain?.();
    await platform.close();
  };
  try {
    const options = { bodyParser: false, logger: false, abortOnError: false } as const;
    const app = await NestFactory.create<NestFastifyApplication>(
      AppModule.on(platform, exceptions),
      createHttpAdapter(settings, platform.shutdown),
      options,
    );
    drain = drainOf(app, platform);
    limitStrangersBodies(app.getHttpAdapter().getInstance(), app.get(AccessGuard));
    serveDirectly(app);
    await app.useGlobalFilters(new ErrorFilter()).useGlobalPipes(new ValidationPipe()).init();
    const installation = await app.get(FirstStart).run(env);
    await app
      .listen(settings.KEEL_PORT, settings.KEEL_HOST)
      .catch((error: unknown) => cannotListen(settings, error));
    const { port } = app.getHttpServer().address() as { port: number };
    return { url: urlOf(settings.KEEL_HOST, port), settings, installation, close };
  } catch (error) {
    await close();
    throw error;
  }
}
