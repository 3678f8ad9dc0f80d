//! What the machine, and the container that the process runs in, allow it.

use std::path::{Path, PathBuf};

/// The least of the machine's memory, the limits of the process's control groups and `ulimit -v`, where Linux tells.
pub fn available_memory() -> Option<usize> {
    memory_by(&|file| std::fs::read_to_string(file).ok())
}

type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

fn memory_by(read: Read) -> Option<usize> {
    let number_after =
        |file: &Path, label: &str| read(file)?.split_once(label)?.1.split_whitespace().next()?.parse::<usize>().ok();
    let total = number_after("/proc/meminfo".as_ref(), "MemTotal:").map(|kilobytes| kilobytes.saturating_mul(1024));
    let address_space = number_after("/proc/self/limits".as_ref(), "Max address space");
    let groups = cgroup_limit_files(read).unwrap_or_default();
    groups.iter().map(|file| number_after(file, "")).chain([total, address_space]).flatten().min()
}

/// The files that hold the memory limits of the process's group and of each group above it, in either version.
fn cgroup_limit_files(read: Read) -> Option<Vec<PathBuf>> {
    let (memberships, mounts) = (read("/proc/self/cgroup".as_ref())?, read("/proc/self/mountinfo".as_ref())?);
    let lists_memory = |list: &str| list.split(',').any(|name| name == "memory");
    let files_under = |mount: &str| {
        let (place, system) = mount.split_once(" - ")?;
        let (mut place, mut system) = (place.split(' ').skip(3), system.split(' '));
        let (root, folder, kind, options) = (place.next()?, place.next()?, system.next()?, system.nth(1)?);
        let file = match kind {
            "cgroup2" => "memory.max",
            "cgroup" if lists_memory(options) => "memory.limit_in_bytes",
            _ => return None,
        };
        let mut groups = memberships.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        let (_, group) = groups.find(|(it, _)| if kind == "cgroup2" { it.is_empty() } else { lists_memory(it) })?;
        // A container may see only a part of the tree.
        let below = Path::new(group).strip_prefix(root).unwrap_or("".as_ref());
        Some(Vec::from_iter(below.ancestors().map(|group| Path::new(folder).join(group).join(file))))
    };
    Some(mounts.lines().filter_map(files_under).flatten().collect())
}

/// How many files the whole process may have open.
pub fn available_descriptors() -> Option<usize> {
    #[cfg(unix)]
    return rustix::process::getrlimit(rustix::process::Resource::Nofile).current.and_then(|most| most.try_into().ok());
    #[cfg(not(unix))]
    return None;
}

#[cfg(test)]
mod tests {
    use super::*;

    fn memory_with(membership: &str, mount: &str, limits: &[(&str, &str)]) -> Option<usize> {
        let mounts = format!("22 1 8:1 / / rw - ext4 /dev/sda1 rw\n{mount}\n");
        let files =
            [("/proc/meminfo", "MemTotal: 8 kB"), ("/proc/self/cgroup", membership), ("/proc/self/mountinfo", &mounts)];
        memory_by(&|wanted| {
            files.iter().chain(limits).find(|(file, _)| Path::new(file) == wanted).map(|it| it.1.into())
        })
    }

    #[test]
    fn version_2_gives_the_least_limit_from_the_own_group_upwards() {
        let mount = "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw";
        let limits = [("/sys/fs/cgroup/jobs/memory.max", "3000\n"), ("/sys/fs/cgroup/jobs/a/memory.max", "max\n")];
        assert_eq!(memory_with("0::/jobs/a\n", mount, &limits), Some(3000));
        assert_eq!(memory_with("0::/other\n", mount, &limits), Some(8192));
    }

    #[test]
    fn version_1_is_found_in_a_container_that_sees_a_part_of_the_tree() {
        let mount = "31 22 0:27 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory";
        let limits = [
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n"),
            ("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "2000\n"),
        ];
        assert_eq!(memory_with("5:cpu,cpuacct:/x\n4:memory:/docker/abc\n0::/\n", mount, &limits), Some(5000));
        assert_eq!(memory_with("4:memory:/docker/abc/job\n", mount, &limits), Some(2000));
    }
}
