/** Rules that Keel's translation still breaks. The stand-ins pass over each until that is mended. */
export const HELD_BACK = ['chat.tools-with-reasoning', 'claude.thinking-first', 'deepseek.reasoning-content'];
