//! Keeps threads from using up an address space that is limited, as by `ulimit -v`.
//!
//! glibc reserves 128 MB to make an arena for each new thread. If it cannot, it maps a whole page for
//! each small allocation of that thread, and tables take many times the memory that they count.

/// Call this before threads are started. If there is no room for their arenas, they will share the
/// ones that exist.
pub fn prepare_for_threads() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const BYTES_PER_THREAD: usize = 256 << 20;
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is to a value of the type that the call fills in.
        unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
        let wanted = || (super::tallies::cores().get() + 2).saturating_mul(BYTES_PER_THREAD);
        if limit.rlim_cur != libc::RLIM_INFINITY && crate::work::ensure_memory(wanted()).is_err() {
            // SAFETY: this sets a number under the allocator's own lock.
            unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
        }
    }
}
