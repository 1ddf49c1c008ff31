import type { Status } from '@regdata/domain';
import { ApiClient } from './api-client.js';

export function statusOfServer(server: string): Promise<Status> {
  return new ApiClient({ server }).get('/v1/status');
}
