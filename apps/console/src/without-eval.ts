// Unless told before its first schema, zod tries `new Function`, which the content security policy reports as a violation.
import { config } from 'zod/v4/core';

config({ jitless: true });
