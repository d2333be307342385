//! `generate`, `Unit` and `Port`.

use lrugen::Direction;
use lrugen::bindings::role_of;
use pyo3::prelude::*;

use crate::convert::{self, Keywords, Value};

/// The source of a unit. Options are spelt as the command's flags are, with underscores.
#[pyfunction]
#[pyo3(signature = (scheme, ways, **options))]
pub fn generate(scheme: &Value, ways: &Value, options: Option<&Keywords>) -> PyResult<String> {
    Ok(Unit::new(scheme, ways, options)?.source())
}

/// A scheme at one size, with its options: its source, and what a design needs to know of it.
#[pyclass(frozen, module = "lrugen")]
pub struct Unit(pub lrugen::Unit);

#[pymethods]
impl Unit {
    #[new]
    #[pyo3(signature = (scheme, ways, **options))]
    fn new(scheme: &Value, ways: &Value, options: Option<&Keywords>) -> PyResult<Self> {
        convert::unit(scheme, ways, options).map(Self)
    }

    /// The text that the command prints.
    #[getter]
    fn source(&self) -> String {
        self.0.source()
    }

    /// The name of the module.
    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    /// The name that the source's file should have.
    #[getter]
    fn file_name(&self) -> String {
        self.0.file_name()
    }

    /// The scheme; for `auto`, the one that it chose.
    #[getter]
    fn scheme(&self) -> &str {
        self.0.scheme().name()
    }

    #[getter]
    fn ways(&self) -> usize {
        self.0.ways()
    }

    #[getter]
    fn sets(&self) -> usize {
        self.0.sets()
    }

    /// The bits of state in one set.
    #[getter]
    fn state_bits(&self) -> usize {
        self.0.state_bits()
    }

    /// The cycles from `set_index` to `victim`.
    #[getter]
    fn latency(&self) -> usize {
        self.0.latency()
    }

    /// The command that generates this unit.
    #[getter]
    fn command(&self) -> String {
        self.0.command()
    }

    /// The ports, in the order that the module declares them.
    #[getter]
    fn ports(&self) -> Vec<Port> {
        let port = |port: lrugen::Port| Port {
            name: port.name,
            role: role_of(&port),
            direction: if port.direction == Direction::Input { "input" } else { "output" },
            bits: port.bits,
            meaning: port.meaning,
        };
        self.0.ports().into_iter().map(port).collect()
    }

    fn __repr__(&self) -> String {
        format!("<lrugen.{:?}>", self.0)
    }
}

/// One port of a unit.
#[pyclass(frozen, get_all, module = "lrugen")]
pub struct Port {
    /// Its name in the source.
    name: &'static str,
    /// What the manual calls it, whatever `port` and `port_style` do.
    role: &'static str,
    /// "input" or "output".
    direction: &'static str,
    bits: usize,
    meaning: &'static str,
}

#[pymethods]
impl Port {
    fn __repr__(&self) -> String {
        format!("<lrugen.Port {} [{}] {}>", self.direction, self.bits, self.name)
    }
}
