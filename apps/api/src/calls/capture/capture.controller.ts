import { Body, Controller, Header, Param, Query } from '@nestjs/common';
import { Caller, actorOf, type ProjectCaller, type UserCaller } from '../../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route, type Access } from '../../identity/route.js';
import { pageOf } from '../../platform/http/paging.js';
import { uuid } from '../../platform/http/validation.js';
import {
  capture,
  captureSession,
  captureStatus,
  erased,
  erasure,
  playQuery,
  playedSession,
  sessionId,
  sessionQuery,
  settingChange,
  type Erasure,
  type PlayQuery,
  type SessionQuery,
  type SettingChange,
} from './capture.schemas.js';
import { Erasures } from './erasures.js';
import { Readings } from './readings.js';
import { CaptureSettings } from './settings.js';

/** No key: the chain must name the person who read a prompt, and a leaked key must not open every one. */
const PEOPLE_IN_CHARGE: Access = { roles: ADMIN_ROLES };
const IS_RECORDED = 'The reading goes on the chain as `capture.read`.';

@Controller()
export class CaptureController {
  constructor(
    private readonly settings: CaptureSettings,
    private readonly readings: Readings,
    private readonly erasures: Erasures,
  ) {}

  @Route('GET', '/v1/projects/:project_id/capture', {
    summary: 'See which calls are captured',
    access: { scopes: ['admin'], roles: EVERY_ROLE },
    returns: captureStatus,
  })
  status(@Caller() caller: ProjectCaller) {
    return this.settings.status(caller.projectId);
  }

  @Route('PATCH', '/v1/projects/:project_id/capture', {
    summary: 'Choose which calls are captured, and for how long',
    access: PEOPLE_IN_CHARGE,
    returns: captureStatus,
  })
  change(@Caller() caller: UserCaller, @Body({ schema: settingChange }) change: SettingChange) {
    return this.settings.change(caller.projectId, actorOf(caller), change);
  }

  @Route('GET', '/v1/captures/:id', {
    summary: "Read a call's request and replies, by its permit's id",
    description: IS_RECORDED,
    access: PEOPLE_IN_CHARGE,
    returns: capture,
  })
  @Header('cache-control', 'no-store')
  read(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.readings.call(caller, id);
  }

  @Route('GET', '/v1/capture-sessions', {
    summary: 'List captured sessions, the latest first',
    access: PEOPLE_IN_CHARGE,
    returns: pageOf(captureSession),
  })
  sessions(@Caller() caller: UserCaller, @Query({ schema: sessionQuery }) query: SessionQuery) {
    return this.readings.sessions(caller.projectId, query);
  }

  @Route('GET', '/v1/capture-sessions/:id', {
    summary: "Read a session's calls in order, as a conversation",
    description: IS_RECORDED,
    access: PEOPLE_IN_CHARGE,
    returns: playedSession,
  })
  @Header('cache-control', 'no-store')
  play(
    @Caller() caller: UserCaller,
    @Param('id', { schema: sessionId }) id: string,
    @Query({ schema: playQuery }) query: PlayQuery,
  ) {
    return this.readings.play(caller, id, query);
  }

  @Route('POST', '/v1/capture-erasures', {
    summary: 'Erase the captures of a call, a session, a subject or the whole project',
    description: 'It also covers calls that are still open. It goes on the chain as `capture.erased`.',
    access: { scopes: ['admin'], roles: ADMIN_ROLES },
    returns: erased,
  })
  erase(@Caller() caller: ProjectCaller, @Body({ schema: erasure }) what: Erasure) {
    return this.erasures.erase(caller.projectId, actorOf(caller), what);
  }
}
