import { succeeded } from '../client.js';

/** A project's permits, oldest first. */
export const permitsOf = async ({ admin }) =>
  (await succeeded(admin.get('/v1/permits?limit=200'))).items.reverse();

/** A rule for calls whose `amount` is above a value. */
export const amountAbove = (value, action) => ({
  if: { field: 'arguments.amount', op: 'gt', value },
  action,
});
