import { operations } from './operations.js';
import { serveInWebWorker } from './web-thread.js';

serveInWebWorker(operations);
