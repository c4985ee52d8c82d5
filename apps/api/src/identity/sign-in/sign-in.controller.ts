import { Body, Controller, Ip, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { Caller, type SignedInUser } from '../caller.js';
import { credentialOf } from '../credential.js';
import { EVERY_ROLE, Route, type Access } from '../route.js';
import { toUserRecord, userRecord } from '../users/users.schemas.js';
import { RedirectSignIn } from './redirect-sign-in.js';
import { SignIn } from './sign-in.js';
import {
  credentials,
  passwordChange,
  redirectFinish,
  redirectStart,
  redirectToken,
  signInMethods,
  userToken,
  type Credentials,
  type PasswordChange,
  type RedirectFinish,
} from './sign-in.schemas.js';
import { UserTokens } from './user-tokens.js';

const ANY_USER: Access = { roles: EVERY_ROLE, anyProject: true };

@Controller()
export class SignInController {
  constructor(
    private readonly signIn: SignIn,
    private readonly redirects: RedirectSignIn,
    private readonly tokens: UserTokens,
  ) {}

  @Route('GET', '/v1/auth/methods', {
    summary: 'Find out which OIDC issuer is trusted',
    access: 'public',
    returns: signInMethods,
  })
  methods() {
    const { issuer, audience } = this.tokens;
    const { client } = this.redirects;
    return {
      oidc: issuer && audience ? { issuer: issuer.url, audience } : null,
      oidc_redirect: client
        ? { issuer: client.issuer.url, redirect_uri: client.registration.redirectUri }
        : null,
    };
  }

  @Route('POST', '/v1/auth/oidc/start', {
    summary: 'Begin a sign-in at the OIDC issuer',
    access: 'public',
    returns: redirectStart,
  })
  startRedirect() {
    return this.redirects.start();
  }

  @Route('POST', '/v1/auth/oidc/finish', {
    summary: 'Finish a sign-in at the OIDC issuer',
    access: 'public',
    returns: redirectToken,
  })
  finishRedirect(@Body({ schema: redirectFinish }) body: RedirectFinish, @Ip() address: string) {
    return this.redirects.finish(body, address);
  }

  @Route('POST', '/v1/auth/login', { summary: 'Sign in', access: 'public', returns: userToken })
  login(@Body({ schema: credentials }) body: Credentials, @Ip() address: string) {
    return this.signIn.withPassword(body, address);
  }

  @Route('POST', '/v1/auth/logout', { summary: 'End the token in use', access: ANY_USER, status: 204 })
  logout(@Req() request: FastifyRequest) {
    return this.tokens.end(credentialOf(request));
  }

  @Route('GET', '/v1/auth/me', { summary: 'Get the signed-in user', access: ANY_USER, returns: userRecord })
  me(@Caller() { user }: SignedInUser) {
    return toUserRecord(user);
  }

  @Route('POST', '/v1/auth/password', {
    summary: 'Change your password',
    access: ANY_USER,
    returns: userToken,
  })
  changePassword(@Caller() { user }: SignedInUser, @Body({ schema: passwordChange }) body: PasswordChange) {
    return this.signIn.changePassword(user, body);
  }
}
