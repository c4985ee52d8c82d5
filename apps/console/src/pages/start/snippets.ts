export const LANGUAGES = { curl: 'curl', python: 'Python', typescript: 'TypeScript' };
export type Language = keyof typeof LANGUAGES;

export const shellWord = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** A first call through Keel. Without `key`, it reads one from the environment. */
export function snippet(language: Language, origin: string, model: string, key?: string): string {
  const quoted = JSON.stringify;
  const baseUrl = `${origin}/v1`;
  switch (language) {
    case 'curl':
      return `curl ${shellWord(`${baseUrl}/chat/completions`)} \\
  -H "Authorization: Bearer ${key ?? '$KEEL_API_KEY'}" \\
  -H 'Content-Type: application/json' \\
  -d ${shellWord(quoted({ model, messages: [{ role: 'user', content: 'Say hello.' }] }))}`;
    case 'python':
      return `${key ? '' : 'import os\n'}from openai import OpenAI

client = OpenAI(base_url=${quoted(baseUrl)}, api_key=${key ? quoted(key) : 'os.environ["KEEL_API_KEY"]'})
reply = client.chat.completions.create(
    model=${quoted(model)},
    messages=[{"role": "user", "content": "Say hello."}],
)
print(reply.choices[0].message.content)`;
    case 'typescript':
      return `import OpenAI from "openai";

const client = new OpenAI({ baseURL: ${quoted(baseUrl)}, apiKey: ${key ? quoted(key) : 'process.env.KEEL_API_KEY'} });
const reply = await client.chat.completions.create({
  model: ${quoted(model)},
  messages: [{ role: "user", content: "Say hello." }],
});
console.log(reply.choices[0].message.content);`;
  }
}
