//! Ctrl-C stops every running tool and removes every temporary folder.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group, test_kill_process_group};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

/// How long a tool has to stop by itself. A scheduler's client uses it to cancel its job.
const GRACE: Duration = Duration::from_secs(1);
const INTERRUPTED_STATUS: i32 = 130;

/// What an interrupt must clean up.
pub(super) struct Live {
    pub process_groups: Vec<Pid>,
    pub folders: BTreeSet<PathBuf>,
}

static LIVE: Mutex<Live> =
    Mutex::new(Live { process_groups: Vec::new(), folders: BTreeSet::new() });

pub(super) fn live() -> MutexGuard<'static, Live> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Installs the handler for SIGINT, SIGTERM, SIGHUP and SIGQUIT.
pub(crate) fn clean_up_on_interrupt() {
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM, SIGHUP, SIGQUIT]) else { return };
    std::thread::spawn(move || {
        signals.forever().next();
        // The lock is held until the exit, so that no other thread starts a tool.
        let live = live();
        stop(&live.process_groups);
        for folder in &live.folders {
            let _ = std::fs::remove_dir_all(folder);
        }
        std::process::exit(INTERRUPTED_STATUS);
    });
}

/// Asks each process group to end, and kills those that do not.
pub(super) fn stop(groups: &[Pid]) {
    let signal_all = |signal: Signal| {
        for &group in groups {
            let _ = kill_process_group(group, signal);
        }
    };
    signal_all(Signal::TERM);
    let asked = Instant::now();
    while asked.elapsed() < GRACE
        && groups.iter().any(|&group| test_kill_process_group(group).is_ok())
    {
        std::thread::sleep(Duration::from_millis(20));
    }
    signal_all(Signal::KILL);
}
