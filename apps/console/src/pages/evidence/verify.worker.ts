// A worker, so that a large export does not freeze the page.
import '../../without-eval.js';
import { verifyFiles } from './verify-files.js';

addEventListener('message', ({ data }: MessageEvent<File[]>) => {
  verifyFiles(data).then(postMessage, reportError);
});
