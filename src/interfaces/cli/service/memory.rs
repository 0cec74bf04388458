//! How much memory this process may use.

/// The machine's memory, or the cgroup's limit if that is lower. `None` on other systems.
#[cfg(target_os = "linux")]
pub fn available() -> Option<u64> {
    use std::fs::read_to_string;
    use std::path::Path;

    let machine = rustix::system::sysinfo();
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let group = groups.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or_default();
    let root = Path::new("/sys/fs/cgroup");
    let files = Path::new(group).ancestors().map(|group| root.join(group).join("memory.max"));
    let limits = files.chain([root.join("memory/memory.limit_in_bytes")]);
    let limits = limits.filter_map(|file| read_to_string(file).ok()?.trim().parse().ok());
    #[allow(clippy::useless_conversion, reason = "it is narrower on 32-bit systems")]
    limits.chain([u64::from(machine.totalram) * u64::from(machine.mem_unit)]).min()
}

#[cfg(not(target_os = "linux"))]
pub fn available() -> Option<u64> {
    None
}
