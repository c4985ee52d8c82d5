import { json } from '@codemirror/lang-json';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, linter } from '@codemirror/lint';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import { useEffect, useEffectEvent, useRef } from 'react';
import { checkDocument } from './check-document.js';

const look = [
  EditorView.theme({
    '&': { height: '440px', fontSize: '12px' },
    '&.cm-focused': { outline: '2px solid var(--accent)' },
    '.cm-scroller': { fontFamily: 'var(--mono)' },
    '.cm-gutters, .cm-tooltip, .cm-panels': {
      background: 'var(--sunken)',
      color: 'var(--muted)',
      borderColor: 'var(--line)',
    },
    '.cm-activeLine, .cm-activeLineGutter': {
      background: 'color-mix(in srgb, var(--accent) 6%, transparent)',
    },
    '.cm-cursor': { borderColor: 'var(--text)' },
    '.cm-selectionBackground': {
      background: 'color-mix(in srgb, var(--accent) 22%, transparent) !important',
    },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.string, color: 'var(--accent)' },
      { tag: [tags.number, tags.bool, tags.null], color: 'var(--warn)' },
    ]),
  ),
];

const mistakes = linter(
  ({ state }) => {
    const { mistake } = checkDocument(state.doc.toString());
    return mistake ? [{ ...mistake, severity: 'error' }] : [];
  },
  { delay: 250 },
);

export default function JsonEditor({ text, onChange }: { text: string; onChange: (text: string) => void }) {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const report = useEffectEvent((typed: string) => typed !== text && onChange(typed));
  const initialText = useEffectEvent(() => text);

  useEffect(() => {
    if (!host.current) return;
    // In a shadow root CodeMirror adopts its style sheets. Elsewhere it would add a <style>, which the content security policy refuses.
    const root = host.current.shadowRoot ?? host.current.attachShadow({ mode: 'open' });
    const editor = new EditorView({
      root,
      parent: root,
      doc: initialText(),
      extensions: [
        basicSetup,
        json(),
        look,
        mistakes,
        lintGutter(),
        EditorView.contentAttributes.of({ 'aria-label': 'Policy JSON', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && report(state.doc.toString())),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useEffect(() => {
    const editor = view.current;
    if (editor && editor.state.doc.toString() !== text)
      editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text } });
  }, [text]);
  return <div ref={host} className="editor" />;
}
