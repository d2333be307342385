//! Python's values as lrugen's, and back. Whatever does not fit is a `ValueError`.

use std::ffi::OsString;
use std::path::PathBuf;

use lrugen::bindings::{Keyword, Pins};
use lrugen::{Bits, Error};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyInt, PyList, PyMapping, PyTuple};

pub type Value<'py> = Bound<'py, PyAny>;
pub type Keywords<'py> = Bound<'py, PyDict>;

pub fn raise(error: Error) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub fn unit(scheme: &Value, ways: &Value, options: Option<&Keywords>) -> PyResult<lrugen::Unit> {
    let mut keywords = Vec::new();
    for (name, value) in [("scheme", scheme), ("ways", ways)] {
        keywords.push((name.to_owned(), Keyword::Values(vec![word(name, value)?])));
    }
    for (name, value) in options.into_iter().flatten() {
        let name: String = name.extract()?;
        let keyword = keyword(&name, &value)?;
        keywords.push((name, keyword));
    }
    lrugen::bindings::unit_of(keywords).map_err(raise)
}

fn keyword(name: &str, value: &Value) -> PyResult<Keyword> {
    if value.is_none() || value.is_instance_of::<PyBool>() {
        return Ok(if value.is_truthy()? { Keyword::Switch } else { Keyword::Values(Vec::new()) });
    }
    let words: PyResult<_> = if let Ok(pairs) = value.cast::<PyMapping>() {
        let joined = |pair: Value| {
            let (key, value): (Value, Value) = pair.extract()?;
            Ok([word(name, &key)?, word(name, &value)?].join("=".as_ref()))
        };
        pairs.items()?.into_iter().map(joined).collect()
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        value.try_iter()?.map(|item| word(name, &item?)).collect()
    } else {
        word(name, value).map(|word| vec![word])
    };
    words.map(Keyword::Values)
}

/// Text, a path or a whole number, as it would be typed after a flag.
fn word(name: &str, value: &Value) -> PyResult<OsString> {
    match (value.extract::<PathBuf>(), integer(value)) {
        (Ok(text), _) => Ok(text.into()),
        (_, Ok(number)) if !value.is_instance_of::<PyBool>() => number.str()?.extract(),
        _ => Err(misfit(name, value, "text, a path or a whole number")),
    }
}

/// As `operator.index`, so NumPy's and cocotb's numbers serve too.
fn integer<'py>(value: &Value<'py>) -> PyResult<Value<'py>> {
    value.call_method0("__index__")
}

fn misfit(name: &str, value: &Value, wanted: &str) -> PyErr {
    PyValueError::new_err(format!("`{name}` cannot be {value:?}. Give {wanted}"))
}

fn number(name: &str, value: &Value) -> PyResult<usize> {
    value.extract().map_err(|_| misfit(name, value, "a whole number in range, from 0 up"))
}

pub fn way(value: &Value) -> PyResult<usize> {
    number("way", value)
}

pub fn set_index(value: &Value) -> PyResult<usize> {
    number("set_index", value)
}

fn bits(value: &Value) -> PyResult<Bits> {
    let value = integer(value)?;
    let width: usize = value.call_method0("bit_length")?.extract()?;
    let bytes = value.call_method1("to_bytes", (width.div_ceil(8), "little"))?;
    let bytes = bytes.cast::<PyBytes>()?.as_bytes();
    Ok((0..width).map(|index| bytes[index / 8] >> (index % 8) & 1 == 1).collect())
}

pub fn pins(inputs: Option<&Keywords>) -> PyResult<Pins> {
    let pin = |(name, value): (Value, Value)| {
        let name: String = name.extract()?;
        let bits = bits(&value).map_err(|_| misfit(&name, &value, "a whole number from 0 up"))?;
        Ok((name, bits))
    };
    inputs.into_iter().flatten().map(pin).collect()
}

pub fn dictionary(py: Python<'_>, pins: Pins) -> PyResult<Bound<'_, PyDict>> {
    let values = PyDict::new(py);
    for (name, bits) in pins {
        values.set_item(name, py.get_type::<PyInt>().call1((format!("0{bits:x}"), 16))?)?;
    }
    Ok(values)
}
