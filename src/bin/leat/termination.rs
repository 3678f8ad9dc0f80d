//! SIGTERM and SIGHUP, which stop a script as Ctrl-C does and then end the process.

use std::sync::OnceLock;

static STATUS: OnceLock<u8> = OnceLock::new();

/// The status to exit with, once one of the signals has come.
pub fn status() -> Option<u8> {
    STATUS.get().copied()
}

/// After a signal, calls `stop` again and again, since the run may be only about to start. If the process has not
/// ended a while after close handlers have had their time, it is stuck in a system call and is ended from here.
#[cfg(unix)]
pub fn catch(stop: impl Fn() + Send + 'static) {
    use std::time::Duration;

    use signal_hook::consts::{SIGHUP, SIGTERM};

    const INTERVAL: Duration = Duration::from_millis(100);
    const TRIES: u32 = 50;
    let wanted = [Some(SIGTERM), wants_hangups().then_some(SIGHUP)];
    // Without a handler, the signals still end the process.
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted.iter().flatten()) else { return };
    drop(std::thread::Builder::new().spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        let status = *STATUS.get_or_init(|| 128 + signal as u8);
        for _ in 0..TRIES {
            stop();
            std::thread::sleep(INTERVAL);
        }
        signal_hook::low_level::exit(status.into());
    }));
}

#[cfg(not(unix))]
pub fn catch(_stop: impl Fn() + Send + 'static) {}

/// Under `nohup` the signal is ignored, and must stay so. Only Linux tells that; but `nohup` leaves no output on a
/// terminal.
#[cfg(unix)]
fn wants_hangups() -> bool {
    use std::io::IsTerminal;

    let ignored = std::fs::read_to_string("/proc/self/status")
        .ok()
        .and_then(|status| u64::from_str_radix(status.split_once("SigIgn:")?.1.split_whitespace().next()?, 16).ok());
    ignored.map_or_else(|| std::io::stderr().is_terminal(), |mask| mask >> (signal_hook::consts::SIGHUP - 1) & 1 == 0)
}

/// Sends this process a Ctrl-C, which is what wakes the line editor.
pub fn interrupt_self() {
    #[cfg(unix)]
    let _ = rustix::process::kill_process(rustix::process::getpid(), rustix::process::Signal::INT);
}
