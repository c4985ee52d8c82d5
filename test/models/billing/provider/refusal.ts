import { MODELS } from './models.js';

/** A request that the real provider would not serve. It costs nothing. */
export class Refusal extends Error {
  constructor(
    message,
    readonly status = 400,
  ) {
    super(message);
  }
}

export function refuse(message, status = 400): never {
  throw new Refusal(message, status);
}

export function modelOf(vendor, name) {
  return MODELS[name]?.vendor === vendor ? MODELS[name] : refuse(`The model ${name} does not exist.`, 404);
}
