//! Asks whether there is memory before a large piece of work, since a failed allocation aborts.

use std::fs::read_to_string;

/// There is not enough memory for the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// Less than this is not asked about.
const TRIFLE: usize = 1 << 20;

/// Whether `bytes` could be allocated now. The pages are not touched, so asking costs little.
pub fn ensure_memory(bytes: usize) -> Result<(), OutOfMemory> {
    if bytes >= TRIFLE {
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
fn unused() -> Option<usize> {
    let field = |path: &str, name: &str| -> Option<usize> {
        let text = read_to_string(path).ok()?;
        let line = text.lines().find_map(|line| line.strip_prefix(name))?;
        line.split_whitespace().next()?.parse().ok()
    };
    let machine = field("/proc/meminfo", "MemAvailable:")?.saturating_mul(1024);
    let container = field("/sys/fs/cgroup/memory.max", "").map(|limit| {
        limit.saturating_sub(field("/sys/fs/cgroup/memory.stat", "anon ").unwrap_or(0))
    });
    Some(machine.min(container.unwrap_or(usize::MAX)))
}
