//! How much more memory the process may take, so that a run is refused and not killed.

use std::fs;

use rustix::process::{Resource, getrlimit};

/// Kept back for stacks, the allocator's arenas and small things.
const RESERVE_BYTES: u64 = 192 << 20;

/// The bytes left under the tightest of the process's limits, its control group's, and the machine's.
pub(crate) fn room() -> u64 {
    let own = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let left = |limit: Option<u64>, used: &str| {
        Some(limit?.saturating_sub(bytes(&own, used).unwrap_or(0)))
    };
    let limits = [
        left(getrlimit(Resource::As).current, "VmSize:"),
        left(getrlimit(Resource::Data).current, "VmData:"),
        left(group_limit(), "VmRSS:"),
        fs::read_to_string("/proc/meminfo").ok().and_then(|text| bytes(&text, "MemAvailable:")),
    ];
    let room = limits.into_iter().flatten().min().unwrap_or(u64::MAX);
    room - RESERVE_BYTES.min(room / 2)
}

/// The value of a line such as `VmSize:  1234 kB`.
fn bytes(text: &str, label: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse::<u64>().ok()?.checked_mul(1024)
}

fn group_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let own = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/");
    let folders = std::path::Path::new(own).ancestors();
    let files = folders.map(|folder| format!("/sys/fs/cgroup{}/memory.max", folder.display()));
    let files = files.chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".to_owned()]);
    files.filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok()).min()
}
