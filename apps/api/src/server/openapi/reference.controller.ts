import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Controller, Header, StreamableFile } from '@nestjs/common';
import { Route } from '../../identity/route.js';
import { freeForm } from '../../platform/http/validation.js';
import { PACKAGE_ROOT } from '../../platform/version.js';

// `validatorUrl` would send the document's address to a third party.
const START = `SwaggerUIBundle({ url: 'openapi.json', dom_id: '#reference', deepLinking: true, filter: true, validatorUrl: null });`;

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Keel API reference</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="docs/reference.css">
<main id="reference"></main>
<script src="docs/reference.js"></script>
<script>${START}</script>
</html>`;

const PAGE_POLICY = [
  "default-src 'self'",
  `script-src 'self' 'sha256-${createHash('sha256').update(START).digest('base64')}'`,
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "frame-ancestors 'none'",
].join('; ');

function asset(name: string, type: string): StreamableFile {
  return new StreamableFile(createReadStream(join(PACKAGE_ROOT, 'dist/reference', name)), {
    type: `${type}; charset=utf-8`,
  });
}

@Controller()
export class ReferenceController {
  private document: Promise<string> | undefined;

  @Route('GET', '/openapi.json', {
    summary: 'Get this OpenAPI document',
    access: 'public',
    returns: freeForm,
  })
  @Header('content-type', 'application/json; charset=utf-8')
  openApi(): Promise<string> {
    // Made on first use, so that no start pays for it.
    return (this.document ??= import('./document.js').then(({ openApiDocument }) =>
      JSON.stringify(openApiDocument()),
    ));
  }

  @Route('GET', '/docs', { summary: 'Browse this reference', access: 'public', returns: 'text/html' })
  @Header('content-type', 'text/html; charset=utf-8')
  @Header('content-security-policy', PAGE_POLICY)
  page() {
    return PAGE;
  }

  @Route('GET', '/docs/reference.js', {
    summary: "Get the reference's script",
    access: 'public',
    returns: 'text/javascript',
  })
  script() {
    return asset('swagger-ui-bundle.js', 'text/javascript');
  }

  @Route('GET', '/docs/reference.css', {
    summary: "Get the reference's styles",
    access: 'public',
    returns: 'text/css',
  })
  styles() {
    return asset('swagger-ui.css', 'text/css');
  }
}
