//! The names that `--port` and `--port-style` give the ports.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::options::PortStyle;
use super::ports::{Direction, Port, Role};
use super::unit::Unit;
use crate::common::error::{Result, refuse, unknown_name};

/// [`Port::name`] lives for ever, so each name that is ever used is kept, once.
fn interned(name: String) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.get(name.as_str()).copied().unwrap_or_else(|| {
        let kept: &str = name.leak();
        names.insert(kept);
        kept
    })
}

fn sides(renaming: &str) -> Option<(&str, &str)> {
    renaming.split_once('=').map(|(ours, theirs)| (ours.trim(), theirs.trim()))
}

impl Unit {
    /// The module's ports, in the order that it declares them.
    pub fn ports(&self) -> Vec<Port> {
        let spelt = |port: Port| Port { name: interned(self.spelling(port.name)), ..port };
        self.pins().into_iter().map(spelt).collect()
    }

    /// What the source calls the port that the manual calls `ours`.
    pub(crate) fn spelling(&self, ours: &str) -> String {
        let given = self.options().port.iter().filter_map(|it| sides(it)).find(|it| it.0 == ours);
        let styled = self.options().port_style == PortStyle::Lowrisc;
        let port = styled.then(|| self.pins().into_iter().find(|port| port.name == ours)).flatten();
        match (given, port) {
            (Some((_, theirs)), _) => theirs.to_owned(),
            (_, None) => ours.to_owned(),
            (_, Some(port)) if port.role == Role::ResetLow => format!("{ours}i"),
            (_, Some(port)) if port.direction == Direction::Input => format!("{ours}_i"),
            _ => format!("{ours}_o"),
        }
    }

    pub(crate) fn check_renamings(&self) -> Result<()> {
        let known: Vec<&str> = self.pins().iter().map(|port| port.name).collect();
        let mut seen = BTreeSet::new();
        for renaming in &self.options().port {
            let shown = renaming.escape_debug();
            let Some((ours, theirs)) = sides(renaming) else {
                refuse!("--port `{shown}` has no `=`. Give our name and yours, as in way=hit_way");
            };
            if ours.ends_with(':') || theirs.starts_with(['!', '~']) {
                refuse!(
                    "--port `{shown}` needs --rtl: in a generated unit a port can only be renamed. \
                     For a reset that is active low, give --reset sync-low or async-low"
                );
            } else if !known.contains(&ours) {
                return Err(unknown_name("port", ours, &known));
            } else if !seen.insert(ours) {
                refuse!("--port renames `{ours}` twice. Leave one out");
            }
        }
        Ok(())
    }
}
