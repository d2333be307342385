//! `lrugen._lrugen`: Python's view of `lrugen::bindings`. `lrugen/_lrugen.pyi` has its types.

mod convert;
mod model;
mod unit;

#[pyo3::pymodule]
mod _lrugen {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::unit::{Port, Unit, generate};

    #[pymodule_export]
    #[expect(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, which takes over the process's signals and may end it.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| lrugen::run_command(arguments))
    }
}
