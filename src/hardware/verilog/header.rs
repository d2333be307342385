//! The module around the logic: its opening comment and its ports.

use askama::Template;

use crate::hardware::ports::{Direction, Port};
use crate::hardware::unit::{Storage, Unit};

#[derive(Template)]
#[template(path = "rtl/module.v")]
pub(super) struct Module<'a> {
    pub unit: &'a Unit,
    pub body: String,
}

/// One port's declaration, with its columns padded to line up.
struct PortLine {
    port: Port,
    range: String,
    /// With the comma after it.
    name: String,
}

impl Module<'_> {
    fn port_lines(&self) -> Vec<PortLine> {
        let ports = self.unit.ports();
        let range = |port: &Port| {
            let is_vector = port.bits > 1
                || ["way", "victim", "empty", "locked", "set_index"].contains(&port.name)
                || port.name.ends_with("state");
            if is_vector { format!("[{}:0]", port.bits - 1) } else { String::new() }
        };
        let range_width = ports.iter().map(|port| range(port).len()).max().unwrap_or(0);
        let name_width = ports.iter().map(|port| port.name.len() + 1).max().unwrap_or(0);
        let line = |(index, port): (usize, &Port)| {
            let name = format!("{}{}", port.name, if index + 1 < ports.len() { "," } else { "" });
            let name_width = if port.meaning.is_empty() { 0 } else { name_width };
            PortLine {
                port: port.clone(),
                range: format!("{:<range_width$}", range(port)),
                name: format!("{name:<name_width$}"),
            }
        };
        ports.iter().enumerate().map(line).collect()
    }
}
