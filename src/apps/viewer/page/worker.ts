import { serveInWebWorker } from '../../../worker/web-thread.js';
import { tasks } from './tasks.js';

serveInWebWorker(tasks);
