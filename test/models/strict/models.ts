// What each model takes. Nothing here may come from Keel's catalogue, or the two could be wrong together.
// The sources are those of the rules that read each fact. A model newer than them is taken to be like the newest.

const THREE = ['low', 'medium', 'high'];
const FIVE = [...THREE, 'xhigh', 'max'];

function claudeName(model) {
  const [, family, major, minor = 0] = /claude-([a-z]+)-(\d)(?:[.-](\d)(?!\d))?/.exec(model) ?? [];
  if (family) return { family, version: Number(`${major}.${minor}`) };
  return /claude-(v?[1-3]|instant)/.test(model) ? { version: 3 } : { version: 5.5 };
}

function claudeThinking(family, version) {
  if (version < 4.6) return ['enabled', 'disabled'];
  if (version === 4.6) return ['enabled', 'disabled', 'adaptive'];
  if (family === 'sonnet' && version >= 5.5) return ['adaptive', 'between_tools'];
  const canStop = family === 'haiku' || (['opus', 'sonnet'].includes(family) && version < 5.5);
  return canStop ? ['adaptive', 'disabled'] : ['adaptive'];
}

function claudeEfforts(family, version) {
  if (version < 4.6) return family === 'opus' && version === 4.5 ? THREE : [];
  return version === 4.6 ? [...THREE, 'max'] : FIVE;
}

export function claude(model) {
  const { family, version } = claudeName(model);
  const isNewest = version > 5 && family !== 'haiku';
  return {
    thinking: claudeThinking(family, version),
    efforts: claudeEfforts(family, version),
    topEffortsNeedThinking: version >= 5 && !(family === 'sonnet' && version === 5),
    maxOutput: version >= 4.6 ? 128_000 : family === 'opus' && version < 4.5 ? 32_000 : 64_000,
    sampling: version <= 4.6,
    bothSamplers: version <= 4,
    prefill: version < 4.6,
    forcedTools: !isNewest,
    systemMessages: version >= 4.8 && !model.includes('mythos-preview'),
    structuredOutput: version > 4,
    bindsThinking: isNewest && family !== 'mythos',
  };
}

function gptEfforts(model, version) {
  if (model.includes('-pro') && version >= 5) return version === 5 ? ['high'] : ['medium', 'high', 'xhigh'];
  if (version >= 6) return /^gpt-(6-sol|6-luna|6\.1-terra)/.test(model) ? ['none', ...FIVE] : FIVE;
  if (model.includes('-codex') && version < 5.3) return /max|5\.2/.test(model) ? [...THREE, 'xhigh'] : THREE;
  if (version >= 5.2) return ['none', ...THREE, 'xhigh'];
  if (version === 5.1) return ['none', ...THREE];
  return version === 5 ? ['minimal', ...THREE] : THREE;
}

/** Undefined for a name that is not one of OpenAI's, such as that of a deployment. */
export function gpt(model) {
  if (!/^(gpt-\d|o\d)/.test(model)) return undefined;
  const version = Number(/^gpt-(\d(\.\d+)?)/.exec(model)?.[1] ?? 0);
  const reasons = model.startsWith('o') || (version >= 5 && !/^gpt-5-chat/.test(model));
  const efforts = reasons ? gptEfforts(model, version) : [];
  return {
    reasons,
    efforts,
    defaultEffort:
      efforts.includes('none') && version <= 5.4 && !model.includes('-codex') ? 'none' : 'medium',
    samplesWithoutEffort: version > 5 && version < 6,
    verbosity: version >= 5,
    stop: !reasons || /^(o1|o3-mini)/.test(model),
    customTools: version >= 5,
    toolSearch: version >= 5.4,
    onChat: !/-(codex|pro|deep-research|healthcare)\b/.test(model),
    reasonsWithToolsOnChat: version < 5.4,
  };
}

function geminiLevels(model, version) {
  if (version < 3) return [];
  if (/4-(hydrogen|neon)/.test(model)) return [...THREE, 'xhigh'];
  if (model.includes('gemini-3-pro')) return ['low', 'high'];
  return version >= 3.7 || model.includes('-pro') ? THREE : ['minimal', ...THREE];
}

function geminiBudgets(model, version) {
  if (version >= 4) return () => false;
  const within = (least, most) => (budget) => budget === -1 || (budget >= least && budget <= most);
  if (model.includes('-pro')) return within(version < 3 ? 128 : 1, 32_768);
  if (model.includes('2.5-flash-lite')) return (budget) => budget === 0 || within(512, 24_576)(budget);
  return within(0, version < 3 ? 24_576 : 32_768);
}

export function gemini(model) {
  const version = Number(/gemini-(\d(\.\d+)?)/.exec(model)?.[1] ?? (model.includes('gemma') ? 2 : 3.8));
  const isLate = version > 3.5 || model.includes('3.5-flash-lite');
  return {
    levels: geminiLevels(model, version),
    takesBudget: geminiBudgets(model, version),
    penalties: version !== 2.5 && !isLate,
    prefill: !isLate,
    isThirdOrLater: version >= 3,
  };
}
