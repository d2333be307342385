//! `Model`.

use lrugen::Access;
use lrugen::bindings::Scoreboard;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{self, Keywords, Value, dictionary, pins, raise};
use crate::unit::Unit;

/// A unit in software, just after reset. It takes the options of `generate`.
///
/// `victim`, `hit`, `miss` and `fill` are whole accesses, whose keywords are other inputs, such as
/// `locked`. `step` and `outputs` work cycle by cycle, on every port.
#[pyclass(module = "lrugen")]
pub struct Model(Scoreboard);

#[pymethods]
impl Model {
    #[new]
    #[pyo3(signature = (scheme, ways, **options))]
    fn new(scheme: &Value, ways: &Value, options: Option<&Keywords>) -> PyResult<Self> {
        Ok(Self(Scoreboard::new(&convert::unit(scheme, ways, options)?)))
    }

    /// The unit that is modelled.
    #[getter]
    fn unit(&self) -> Unit {
        Unit(self.0.unit().clone())
    }

    /// The number of the way that a miss would fill, or None if every way is locked.
    #[pyo3(signature = (set_index = 0, **inputs))]
    fn victim(
        &self,
        #[pyo3(from_py_with = convert::set_index)] set_index: usize,
        inputs: Option<&Keywords>,
    ) -> PyResult<Option<usize>> {
        self.0.victim(set_index, &pins(inputs)?).map_err(raise)
    }

    /// Logs a hit on the way of that number.
    #[pyo3(signature = (way, set_index = 0, **inputs))]
    fn hit(
        &mut self,
        #[pyo3(from_py_with = convert::way)] way: usize,
        #[pyo3(from_py_with = convert::set_index)] set_index: usize,
        inputs: Option<&Keywords>,
    ) -> PyResult<()> {
        self.0.log(Access::Hit(way), set_index, &pins(inputs)?).map(drop).map_err(raise)
    }

    /// Logs a miss, and returns its victim.
    #[pyo3(signature = (set_index = 0, **inputs))]
    fn miss(
        &mut self,
        #[pyo3(from_py_with = convert::set_index)] set_index: usize,
        inputs: Option<&Keywords>,
    ) -> PyResult<Option<usize>> {
        self.0.log(Access::Miss, set_index, &pins(inputs)?).map_err(raise)
    }

    /// Logs a fill of the way of that number, in a decoupled unit.
    #[pyo3(signature = (way, set_index = 0, **inputs))]
    fn fill(
        &mut self,
        #[pyo3(from_py_with = convert::way)] way: usize,
        #[pyo3(from_py_with = convert::set_index)] set_index: usize,
        inputs: Option<&Keywords>,
    ) -> PyResult<()> {
        self.0.log(Access::Fill(way), set_index, &pins(inputs)?).map(drop).map_err(raise)
    }

    /// Forgets every access.
    fn reset(&mut self) {
        self.0.reset();
    }

    /// Every output for these inputs, with no clock edge. An input that is left out is idle.
    #[pyo3(signature = (**inputs))]
    fn outputs<'py>(
        &self,
        py: Python<'py>,
        inputs: Option<&Keywords>,
    ) -> PyResult<Bound<'py, PyDict>> {
        dictionary(py, self.0.outputs(&pins(inputs)?).map_err(raise)?)
    }

    /// One clock cycle: returns `outputs`, then takes the rising edge.
    #[pyo3(signature = (**inputs))]
    fn step<'py>(
        &mut self,
        py: Python<'py>,
        inputs: Option<&Keywords>,
    ) -> PyResult<Bound<'py, PyDict>> {
        dictionary(py, self.0.step(&pins(inputs)?).map_err(raise)?)
    }

    fn __copy__(&self) -> Self {
        Self(self.0.clone())
    }

    fn __deepcopy__(&self, _memo: &Value) -> Self {
        self.__copy__()
    }

    fn __repr__(&self) -> String {
        format!("<lrugen.Model of {:?}>", self.0.unit())
    }
}
