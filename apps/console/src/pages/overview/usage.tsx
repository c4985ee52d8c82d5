import { Suspense, lazy, useState, type CSSProperties, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { useWorkspace } from '../../api/workspace.js';
import { dollars } from '../../text/money.js';
import { compact, count, counted, elapsed, humanize, percent } from '../../text/words.js';
import { Card } from '../../ui/page.js';
import { Empty, Loading } from '../../ui/states.js';
import { Bar, Clipped, Stat, type Tone } from '../../ui/values.js';
import { causeText } from '../activity/call.js';
import { activityHref } from '../activity/links.js';
import { ToolName } from '../activity/target.js';
import type { ChartProps } from './chart.js';

const Chart = lazy(() => import('./chart.js'));

export const PERIODS = { '1h': '1h', '24h': '24h', '7d': '7d', '30d': '30d', '90d': '90d' };
export type Period = keyof typeof PERIODS;

/** Totals have every tool under this provider. */
const TOOLS_PROVIDER = 'mcp';

export const providerText = (provider: string) => (provider === TOOLS_PROVIDER ? 'MCP tools' : provider);

const HOUR_MS = 3_600_000;

/** A day, or an hour for a project so new that a day's chart would be one bar. */
export function usePeriod() {
  const { project } = useWorkspace();
  return useState<Period>(() => (Date.now() - Date.parse(project.created_at) < HOUR_MS ? '1h' : '24h'));
}

interface OfUsage {
  usage: Schemas['UsageOverview'];
}

interface RankingProps {
  rows: [label: ReactNode, value: number][];
  format: (value: number) => string;
  empty: string;
  tone?: Tone;
}

export function Ranking({ rows, format, empty, tone }: RankingProps) {
  const shown = rows.filter(([, value]) => value > 0).sort((a, b) => b[1] - a[1]);
  if (!shown[0]) return <Empty title={empty} />;
  const [, most] = shown[0];
  return (
    <ol className="ranking padded">
      {shown.map(([label, value], index) => (
        <li key={index}>
          <span>{label}</span>
          <span>{format(value)}</span>
          <Bar of={most} value={value} tone={tone} />
        </li>
      ))}
    </ol>
  );
}

function ChartCard({ empty, ...chart }: ChartProps & { empty: string }) {
  const { title, usage, series } = chart;
  const legend = series.map(({ name, color }) => (
    <small key={name} className="legend muted" style={{ '--swatch': color } as CSSProperties}>
      {name}
    </small>
  ));
  return (
    <Card title={`${title} by ${usage.interval}`} actions={series.length > 1 && legend}>
      {series.some(({ figure }) => usage.totals[figure] > 0) ? (
        <div className="chart">
          <Suspense fallback={<Loading />}>
            <Chart {...chart} />
          </Suspense>
        </div>
      ) : (
        <Empty title={empty}>Try a longer period.</Empty>
      )}
    </Card>
  );
}

function spendNote({
  estimated_spend_usd_micros: estimated,
  unpriced_count: unpriced,
}: Schemas['UsageFigures']): string {
  const caveats = [
    estimated > 0 && `${dollars(estimated)} estimated`,
    unpriced > 0 && `${counted(unpriced, 'call')} unpriced`,
  ];
  return caveats.filter(Boolean).join(', ') || 'Settled calls only';
}

function Latency({ label, of }: { label: string; of: Schemas['Percentiles'] | null }) {
  if (!of) return <Stat label={label} value="—" note="No such call in this period" />;
  return <Stat label={label} value={elapsed(of.p50)} note={`Median; 95% within ${elapsed(of.p95)}`} />;
}

function ModelStats({ usage: { totals, latency }, timed }: OfUsage & { timed: boolean }) {
  return (
    <>
      <Stat
        label="Tokens"
        value={compact(totals.input_tokens + totals.output_tokens)}
        note={`${compact(totals.input_tokens)} in, ${compact(totals.output_tokens)} out`}
      />
      {timed && (
        <>
          <Latency label="Duration of a model call" of={latency.duration_ms} />
          <Latency label="First token of a stream" of={latency.first_token_ms} />
        </>
      )}
      <Stat
        label="Saved by the cache"
        value={dollars(totals.cache_savings_usd_micros)}
        note={counted(totals.cache_hit_count, 'hit')}
      />
    </>
  );
}

/** The headline figures of a period, and how they went. */
export function Trends({ usage, subject }: OfUsage & { subject?: string }) {
  const { totals } = usage;
  const toolCalls = usage.by_provider.find(({ provider }) => provider === TOOLS_PROVIDER)?.request_count ?? 0;
  const isOnlyTools = toolCalls > 0 && toolCalls === totals.request_count;
  const failed = activityHref({ failed: 'true', ...(subject && { subject }) });
  return (
    <>
      <div className={subject ? 'stats' : 'stats fours'}>
        <Stat label="Spend" value={dollars(totals.spend_usd_micros)} note={spendNote(totals)} />
        <Stat
          label="Requests"
          value={count(totals.request_count)}
          note={
            <>
              {counted(totals.permit_count, 'decision')}
              {toolCalls > 0 && (
                <>
                  .{' '}
                  <Link href={activityHref({ kind: 'tool', ...(subject && { subject }) })}>
                    {counted(toolCalls, 'tool call')}
                  </Link>
                </>
              )}
            </>
          }
        />
        <Stat
          label="Failed"
          value={count(totals.error_count)}
          note={
            <>
              {percent(totals.error_count, totals.request_count)} of requests
              {totals.error_count > 0 && (
                <>
                  . <Link href={failed}>See failed calls</Link>
                </>
              )}
            </>
          }
        />
        <Stat
          label="Denied"
          value={count(totals.deny_count)}
          note={`${percent(totals.deny_count, totals.permit_count)} of decisions`}
        />
        {!isOnlyTools && <ModelStats usage={usage} timed={!subject} />}
      </div>
      <div className="columns">
        <ChartCard
          title="Spend"
          empty="No spend in this period"
          usage={usage}
          format={dollars}
          series={[{ figure: 'spend_usd_micros', name: 'Spend', color: 'var(--chart-main)' }]}
        />
        <ChartCard
          title="Decisions"
          empty="No decisions in this period"
          usage={usage}
          format={count}
          series={[
            { figure: 'allow_count', name: 'Allowed', color: 'var(--chart-main)' },
            { figure: 'challenge_count', name: 'Needed approval', color: 'var(--chart-warn)' },
            { figure: 'deny_count', name: 'Denied', color: 'var(--chart-bad)' },
          ]}
        />
      </div>
    </>
  );
}

export function SpendByModel({ usage }: OfUsage) {
  const hasTools = usage.by_model.some((row) => row.provider === TOOLS_PROVIDER && row.spend_usd_micros > 0);
  return (
    <Card title={hasTools ? 'Spend by model and tool' : 'Spend by model'}>
      <Ranking
        empty="No spend in this period"
        format={dollars}
        rows={usage.by_model.map(({ provider, model, spend_usd_micros }) => [
          <Link href={activityHref({ provider, model })}>
            {provider === TOOLS_PROVIDER ? <ToolName>{model}</ToolName> : <Clipped>{model}</Clipped>}
          </Link>,
          spend_usd_micros,
        ])}
      />
    </Card>
  );
}

export function FailureCauses({ usage }: OfUsage) {
  return (
    <Card title="Why calls failed">
      <Ranking
        empty="No call failed"
        tone="bad"
        format={count}
        rows={usage.error_causes.map((row) => [
          <Link href={activityHref({ failed: 'true', provider: row.provider })}>
            <Clipped>{`${providerText(row.provider)}: ${causeText(row.cause, row.provider === TOOLS_PROVIDER)}`}</Clipped>
          </Link>,
          row.count,
        ])}
      />
    </Card>
  );
}

export function DenialReasons({ usage }: OfUsage) {
  return (
    <Card title="Top denial reasons">
      <Ranking
        empty="Nothing was denied"
        tone="bad"
        format={count}
        rows={usage.denial_reasons.map((row) => [humanize(row.reason.replace('.', ': ')), row.count])}
      />
    </Card>
  );
}
