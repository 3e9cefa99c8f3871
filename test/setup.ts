import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Makes the folder in which the test files share their models of the sample corpus. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'smt-samples-'));
  process.env.SMT_TEST_SAMPLES = folder;
  // No test uses TLS, and Node would read these certificates at each of some hundreds of launches.
  delete process.env.NODE_EXTRA_CA_CERTS;
  return () => rmSync(folder, { recursive: true, force: true });
}
