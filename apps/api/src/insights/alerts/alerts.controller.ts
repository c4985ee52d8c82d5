import { Body, Controller, Param, Query } from '@nestjs/common';
import { Caller, actorOf, type UserCaller } from '../../identity/caller.js';
import { ADMIN_ROLES, EVERY_ROLE, Route, type Access } from '../../identity/route.js';
import { listOf, pageOf } from '../../platform/http/paging.js';
import { uuid } from '../../platform/http/validation.js';
import { Alerts } from './alerts.js';
import {
  alertChange,
  alertRecord,
  alertWithSecret,
  deliveryQuery,
  deliveryRecord,
  newAlert,
  type AlertChange,
  type DeliveryQuery,
  type NewAlert,
} from './alerts.schemas.js';
import { Deliveries } from './deliveries.js';

const READERS: Access = { roles: EVERY_ROLE };
const ADMINS: Access = { roles: ADMIN_ROLES };

@Controller()
export class AlertsController {
  constructor(
    private readonly alerts: Alerts,
    private readonly deliveries: Deliveries,
  ) {}

  @Route('GET', '/v1/projects/:project_id/alerts', {
    summary: 'List alerts',
    access: READERS,
    returns: listOf(alertRecord),
  })
  list(@Caller() caller: UserCaller) {
    return this.alerts.list(caller.projectId);
  }

  @Route('POST', '/v1/projects/:project_id/alerts', {
    summary: 'Create an alert',
    access: ADMINS,
    status: 201,
    returns: alertWithSecret,
  })
  create(@Caller() caller: UserCaller, @Body({ schema: newAlert }) body: NewAlert) {
    return this.alerts.create(caller.projectId, actorOf(caller), body);
  }

  @Route('PATCH', '/v1/projects/:project_id/alerts/:id', {
    summary: 'Change an alert',
    access: ADMINS,
    returns: alertRecord,
  })
  update(
    @Caller() caller: UserCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: alertChange }) body: AlertChange,
  ) {
    return this.alerts.update(caller.projectId, actorOf(caller), id, body);
  }

  @Route('DELETE', '/v1/projects/:project_id/alerts/:id', {
    summary: 'Delete an alert and its history',
    access: ADMINS,
    status: 204,
  })
  delete(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.alerts.delete(caller.projectId, actorOf(caller), id);
  }

  @Route('POST', '/v1/projects/:project_id/alerts/:id/rotate-secret', {
    summary: 'Replace the secret that signs an alert',
    access: ADMINS,
    returns: alertWithSecret,
  })
  rotateSecret(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.alerts.rotateSecret(caller.projectId, actorOf(caller), id);
  }

  @Route('POST', '/v1/projects/:project_id/alerts/:id/test', {
    summary: 'Send a test message',
    access: ADMINS,
    returns: deliveryRecord,
  })
  test(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.deliveries.test(caller.projectId, id);
  }

  @Route('GET', '/v1/projects/:project_id/alerts/:id/deliveries', {
    summary: 'List the deliveries of an alert',
    access: READERS,
    returns: pageOf(deliveryRecord),
  })
  listDeliveries(
    @Caller() caller: UserCaller,
    @Param('id', { schema: uuid }) id: string,
    @Query({ schema: deliveryQuery }) query: DeliveryQuery,
  ) {
    return this.deliveries.list(caller.projectId, id, query);
  }
}
