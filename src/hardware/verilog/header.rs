//! The module around the logic: its opening comment and its ports.

use askama::Template;

use crate::hardware::ports::{Direction, Port};
use crate::hardware::unit::{Keeping, Unit};

#[derive(Template)]
#[template(path = "rtl/module.v")]
pub(super) struct Module<'a> {
    pub unit: &'a Unit,
    /// The constants that the width of the state follows from, and all the sizes.
    pub state_width: String,
    pub sizes: String,
    pub body: String,
}

/// One port's declaration, with its columns padded to line up.
struct PortLine {
    port: Port,
    range: String,
    /// With the mark after it.
    name: String,
}

impl Module<'_> {
    fn port_lines(&self) -> Vec<PortLine> {
        let ports = self.unit.ports();
        let parameters = self.unit.options().parameters;
        let range = |port: &Port| match &port.formula {
            Some(formula) if parameters => format!("[{formula}-1:0]"),
            Some(_) => format!("[{}:0]", port.bits - 1),
            None => String::new(),
        };
        let range_width = ports.iter().map(|port| range(port).len()).max().unwrap_or(0);
        let name_width = ports.iter().map(|port| port.name.len() + 1).max().unwrap_or(0);
        let line = |(index, port): (usize, &Port)| {
            let in_list = if index + 1 < ports.len() { "," } else { "" };
            let name = format!("{}{}", port.name, if parameters { ";" } else { in_list });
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
