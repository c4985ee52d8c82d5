import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

const escapeToken = (token) => encodeURIComponent(token.replaceAll('~', '~0').replaceAll('/', '~1'));

/** An OpenAPI document that can judge a reply. Schemas are compiled as they are first needed. */
export class Contract {
  constructor(document) {
    this.document = document;
    this.ajv = addFormats(
      new Ajv2020({ strict: false, logger: false, validateSchema: false, code: { optimize: false } }),
    );
    this.ajv.addSchema(document, 'api');
    this.operations = Object.entries(document.paths).flatMap(([path, methods]) => {
      const pattern = new RegExp(`^${path.replace('{path}', '.*').replace(/\{\w+\}/g, '[^/]*')}$`);
      return Object.entries(methods).map(([method, operation]) => ({ method, path, pattern, ...operation }));
    });
  }

  /** As the router chooses: fixed text before a parameter. */
  find(method, pathname) {
    const rank = ({ path }) => path.replace(/\{\w+\}/g, '~');
    return this.operations
      .filter((each) => each.method === method.toLowerCase() && each.pattern.test(pathname))
      .sort((a, b) => (rank(a) < rank(b) ? -1 : 1))[0];
  }

  /** What is wrong with `value` by the schema at a JSON pointer, if anything. */
  violation(pointer, value) {
    const validate = this.ajv.getSchema(`api#${pointer}`);
    if (validate(value)) return undefined;
    return validate.errors
      .map(({ instancePath, message, params }) =>
        `body${instancePath} ${message} ${params.additionalProperty ?? ''}`.trim(),
      )
      .join('; ');
  }

  /** How a JSON reply departs from the document, if it does. */
  mismatch(method, pathname, status, body) {
    const operation = this.find(method, pathname);
    if (!operation) return status >= 400 ? undefined : 'the route is not in the document';
    const listed = String(status) in operation.responses;
    if (!listed && status < 400) return `the status is not the route's`;
    const key = listed ? String(status) : 'default';
    const { $ref, content } = operation.responses[key];
    if (!$ref && !content?.['application/json']) {
      return content?.['application/octet-stream'] ? undefined : 'the route does not declare a JSON reply';
    }
    const response =
      $ref?.slice(1) ?? `/paths/${escapeToken(operation.path)}/${operation.method}/responses/${key}`;
    return this.violation(`${response}/content/application~1json/schema`, body);
  }
}
