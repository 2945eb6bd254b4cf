//! Asks whether there is memory before a large piece of work, since a failed allocation aborts.

use std::collections::TryReserveError;
use std::fs::read_to_string;
use std::path::Path;

/// There is not enough memory for the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

/// Less than this is not asked about.
const LEAST_TO_ASK: usize = 1 << 20;

/// Whether `bytes` could be allocated now. The pages are not touched, so asking costs little.
pub fn ensure_memory(bytes: usize) -> Result<(), OutOfMemory> {
    if bytes >= LEAST_TO_ASK {
        let mut probe = Vec::<u8>::new();
        probe.try_reserve_exact(bytes).map_err(|_| OutOfMemory)?;
        // The compiler would drop an allocation that nothing uses.
        std::hint::black_box(&mut probe);
    }
    Ok(())
}

/// How much of `wanted` tables may take: at most a third of what the process can still get.
pub fn allowance(wanted: usize) -> usize {
    let mut bytes = wanted.min(unused().unwrap_or(usize::MAX) / 3);
    while ensure_memory(bytes.saturating_mul(3)).is_err() {
        bytes -= bytes / 4;
    }
    bytes
}

/// Linux grants allocations that it cannot back, and kills later. So this asks what is free.
/// Other systems do not tell it here.
fn unused() -> Option<usize> {
    let machine = field(Path::new("/proc/meminfo"), "MemAvailable:")?.saturating_mul(1024);
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    Some(machine.min(unused_in_groups(&groups, Path::new("/sys/fs/cgroup")).unwrap_or(usize::MAX)))
}

/// The least that is left under the limit of a control group of this process, or of one above it.
///
/// Each line of `groups` is `id:controllers:path`, and version 2 names no controllers. A container
/// may see its own group at the top of `mount`, and nothing at its path.
fn unused_in_groups(groups: &str, mount: &Path) -> Option<usize> {
    let unused_along = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        // Above `memory.high` a group is all but stopped. Shared memory is no cache that can go.
        let (top, limits, uses): (_, &[&str], _) = match controllers {
            "" => (mount.to_owned(), &["memory.max", "memory.high"], ["anon ", "shmem "]),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (mount.join("memory"), &["memory.limit_in_bytes"], ["total_rss ", "total_shmem "])
            }
            _ => return None,
        };
        let unused_in = |group: &Path| {
            let folder = top.join(group);
            let limit = limits.iter().filter_map(|file| field(&folder.join(file), "")).min()?;
            let used = uses.iter().filter_map(|name| field(&folder.join("memory.stat"), name));
            Some(limit.saturating_sub(used.sum()))
        };
        Path::new(path.trim_start_matches('/')).ancestors().filter_map(unused_in).min()
    };
    groups.lines().filter_map(unused_along).min()
}

/// The number after `name`, on the first line of a file that starts with it.
fn field(file: &Path, name: &str) -> Option<usize> {
    let text = read_to_string(file).ok()?;
    let line = text.lines().find_map(|line| line.strip_prefix(name))?;
    line.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use std::fs::{create_dir_all, remove_dir_all, write};

    use super::unused_in_groups;

    #[test]
    fn the_least_limit_on_the_path_counts() {
        let mount = std::env::temp_dir().join(format!("beadstring-groups-{}", std::process::id()));
        for (file, text) in [
            ("job/memory.max", "1500\n"),
            ("job/memory.stat", "anon 70\nfile 900\nshmem 30\nshmem_thp 5\n"),
            ("slowed/memory.max", "max\n"),
            ("slowed/memory.high", "600\n"),
            ("job/step/memory.max", "max\n"),
            ("job/step/task/memory.max", "9000\n"),
            ("memory/memory.limit_in_bytes", "7000\n"),
            ("memory/slurm/memory.limit_in_bytes", "800\n"),
            ("memory/slurm/memory.stat", "rss 1\ntotal_rss 40\ntotal_shmem 10\n"),
            ("memory/slurm/job/memory.limit_in_bytes", "9223372036854771712\n"),
        ] {
            create_dir_all(mount.join(file).parent().unwrap()).unwrap();
            write(mount.join(file), text).unwrap();
        }
        let unused = |groups| unused_in_groups(groups, &mount);
        assert_eq!(unused("0::/job/step/task\n"), Some(1400));
        assert_eq!(unused("5:cpu:/job\n4:memory:/slurm/job\n0::/\n"), Some(750));
        assert_eq!(unused("4:blkio,memory:/docker/unseen\n"), Some(7000));
        assert_eq!(unused("0::/slowed\n"), Some(600));
        assert_eq!(unused("0::/elsewhere\n"), None);
        remove_dir_all(mount).unwrap();
    }
}
