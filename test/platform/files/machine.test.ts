import { expect, it } from 'vitest';
import { cpuQuota } from '../../../src/platform/files/machine.js';

const root = '/sys/fs/cgroup';

it.each([
  ['no control groups', {}, Infinity],
  ['no quota', { '/proc/self/cgroup': '0::/\n', [`${root}/cpu.max`]: 'max 100000\n' }, Infinity],
  [
    'a parent with a tighter quota',
    {
      '/proc/self/cgroup': '0::/a/b\n',
      [`${root}/a/cpu.max`]: '150000 100000\n',
      [`${root}/a/b/cpu.max`]: '400000 100000\n',
    },
    1.5,
  ],
  [
    'version 1, which mounts the group of a container as the root',
    {
      '/proc/self/cgroup': '3:cpuset:/x\n2:cpu,cpuacct:/docker/x\n',
      [`${root}/cpu,cpuacct/cpu.cfs_quota_us`]: '200000\n',
      [`${root}/cpu,cpuacct/cpu.cfs_period_us`]: '100000\n',
    },
    2,
  ],
])('reads the CPU quota with %s', (_, files, cores) => {
  expect(cpuQuota((path) => files[path] ?? '')).toBe(cores);
});
