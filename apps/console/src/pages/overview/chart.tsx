import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import type { Schemas } from '#sdk';
import { useWorkspace } from '../../api/workspace.js';

export interface ChartProps {
  title: string;
  usage: Schemas['UsageOverview'];
  series: { figure: keyof Schemas['UsageFigures']; name: string; color: string }[];
  format: (value: number) => string;
}

const FEWEST_BARS = 15;
const AXIS = { tickLine: false, axisLine: false, tick: { fill: 'var(--muted)' } };

export default function Chart({ title, usage, series, format }: ChartProps) {
  const { project } = useWorkspace();
  // A day's figures are those of a UTC day, so its label must be too.
  const labels = new Intl.DateTimeFormat(
    undefined,
    usage.interval === 'day'
      ? { month: 'short', day: 'numeric', timeZone: 'UTC' }
      : {
          hour: '2-digit',
          minute: '2-digit',
          hourCycle: 'h23',
          weekday: usage.series.length > 26 && usage.interval === 'hour' ? 'short' : undefined,
        },
  );
  const label = (time: unknown) => (typeof time === 'string' ? labels.format(new Date(time)) : '');
  // The time before a project existed is not a quiet spell, so it is left out.
  const beforeProject = usage.series.findLastIndex(
    (point) => Date.parse(point.start) <= Date.parse(project.created_at),
  );
  const start = Math.max(0, Math.min(beforeProject, usage.series.length - FEWEST_BARS));
  return (
    <BarChart
      responsive
      width="100%"
      height="100%"
      data={usage.series.slice(start)}
      aria-label={`${title} by ${usage.interval}`}
      barCategoryGap="15%"
    >
      <CartesianGrid vertical={false} stroke="var(--line)" />
      <XAxis {...AXIS} dataKey="start" tickFormatter={label} minTickGap={36} />
      <YAxis {...AXIS} width={64} tickFormatter={format} allowDecimals={false} />
      <Tooltip
        cursor={{ fill: 'var(--sunken)' }}
        contentStyle={{ background: 'var(--surface)', border: '1px solid var(--line)', borderRadius: 6 }}
        itemStyle={{ color: 'var(--text)', padding: 0 }}
        formatter={(value) => format(Number(value))}
        labelFormatter={label}
        isAnimationActive={false}
      />
      {series.map(({ figure, name, color }) => (
        <Bar key={figure} dataKey={figure} name={name} fill={color} stackId="all" isAnimationActive={false} />
      ))}
    </BarChart>
  );
}
