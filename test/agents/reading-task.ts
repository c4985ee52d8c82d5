import { writeFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { prose } from '../models/billing/provider/prose.js';
import { openProvider } from '../models/billing/provider/server.js';
import { PROVIDERS } from '../support/calls.js';
import { createProject } from '../support/project.js';
import { askingFor, rating } from './programs.js';

/** A project with one provider, whose model reads a file and then answers. */
export async function readingTask(keel, agent, providerName) {
  const place = keel.newPlace();
  const [content, answer] = [prose(50, place.file), prose(100, place.home)];
  writeFileSync(place.file, content);
  const provider = await openProvider(
    (call) =>
      rating(call) ?? {
        reasoning: 200,
        ...(call.text.includes(content) ? { text: answer } : askingFor(agent, place.file, call)),
      },
  );
  onTestFinished(provider.close);
  const project = await createProject(keel.owner);
  await project.useProvider(providerName, provider.url + PROVIDERS[providerName].root);
  return { place, content, answer, provider, project };
}
