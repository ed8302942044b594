//! `liskit.DynLis`: a list of numbers that keeps its LIS up to date.

use crate::errors::of_list;
use crate::kernels::parse_order;
use dynlis::{Builder, ByFloat};
use numpy::{IntoPyArray, PyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList};

/// A list starts with integers, and turns to floats when it is given one.
enum List {
    Integers(dynlis::DynLis<i64, ByFloat>),
    Floats(dynlis::DynLis<f64, ByFloat>),
}

/// Evaluates `$body` with `$list` bound to the list, whichever type it has.
macro_rules! either {
    ($lists:expr, $list:ident => $body:expr) => {
        match $lists {
            List::Integers($list) => $body,
            List::Floats($list) => $body,
        }
    };
}

#[derive(Clone, Copy)]
enum Number {
    Integer(i64),
    Float(f64),
}

impl Number {
    fn of(value: &Bound<'_, PyAny>) -> PyResult<Self> {
        if value.hasattr(pyo3::intern!(value.py(), "__index__"))? {
            return value.extract().map(Self::Integer);
        }
        let float: f64 = value.extract()?;
        match float.is_nan() || value.eq(float)? {
            true => Ok(Self::Float(float)),
            false => Err(inexact(value)),
        }
    }

    fn integer(self) -> Option<i64> {
        if let Self::Integer(integer) = self { Some(integer) } else { None }
    }

    fn float(self) -> PyResult<f64> {
        match self {
            Self::Float(float) => Ok(float),
            Self::Integer(integer) if integer as f64 as i128 == i128::from(integer) => {
                Ok(integer as f64)
            }
            Self::Integer(integer) => Err(inexact(integer)),
        }
    }
}

fn inexact(number: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("{number} would have to be kept as a float, and none equals it"))
}

/// A list of numbers that knows the length of its longest subsequence after every edit.
///
/// The length is at least 1/(1 + epsilon) of the true one; 0 makes it exact. The list holds 64-bit
/// integers until it is given a float, and floats from then on. NaN is in no subsequence.
#[pyclass(sequence, module = "liskit")]
pub(crate) struct DynLis {
    list: List,
    builder: Builder,
}

#[pymethods]
impl DynLis {
    #[new]
    #[pyo3(signature = (values = None, epsilon = 0.0, order = "increasing"))]
    fn new(values: Option<&Bound<'_, PyAny>>, epsilon: f64, order: &str) -> PyResult<Self> {
        let builder = Builder::new(epsilon).order(parse_order(order)?);
        let list = List::Integers(builder.build_floats(Vec::new()).map_err(of_list)?);
        let mut new = Self { list, builder };
        values.map(numbers).transpose()?.map(|all| new.add(&all)).transpose()?;
        Ok(new)
    }

    /// The length of a subsequence that is at least 1/(1 + epsilon) of the longest.
    #[getter]
    fn lis(&self) -> usize {
        either!(&self.list, list => list.lis_len())
    }

    /// The least and the most that the true length can be.
    #[getter]
    fn bounds(&self) -> (usize, usize) {
        either!(&self.list, list => list.lis_bounds().into_inner())
    }

    /// The tolerance.
    #[getter]
    fn epsilon(&self) -> f64 {
        either!(&self.list, list => list.epsilon())
    }

    /// The order that a subsequence follows.
    #[getter]
    fn order(&self) -> &'static str {
        either!(&self.list, list => list.order().name())
    }

    /// The indices of a subsequence of length `lis`.
    fn indices<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        let chain = either!(&self.list, list => list.longest());
        chain.into_iter().map(|index| index as i64).collect::<Vec<_>>().into_pyarray(py)
    }

    /// Makes the answers exact until the next edit, and gives the length.
    fn make_exact(&mut self, py: Python<'_>) -> usize {
        py.detach(|| either!(&mut self.list, list => list.make_exact()))
    }

    /// The exact length within the indices from `start` up to `stop`.
    fn lis_in(&self, start: usize, stop: usize) -> PyResult<usize> {
        either!(&self.list, list => list.try_lis_len_in(start..stop)).map_err(of_list)
    }

    /// Adds a value at the end.
    fn append(slf: &Bound<'_, Self>, value: &Bound<'_, PyAny>) -> PyResult<()> {
        Self::insert(slf, isize::MAX, value)
    }

    /// Adds all the values at the end, or none if one is refused.
    fn extend(slf: &Bound<'_, Self>, values: &Bound<'_, PyAny>) -> PyResult<()> {
        // The values may be this list's own, so they are read before it is borrowed.
        let numbers = numbers(values)?;
        slf.try_borrow_mut()?.add(&numbers)
    }

    /// Adds a value before `index`, which counts as in `list.insert`.
    fn insert(slf: &Bound<'_, Self>, index: isize, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let (number, mut this) = (Number::of(value)?, slf.try_borrow_mut()?);
        let len = this.__len__();
        let index = if index < 0 { len.saturating_add_signed(index) } else { len.min(index as _) };
        match (&mut this.list, number) {
            (List::Integers(list), Number::Integer(integer)) => list.try_insert(index, integer),
            _ => this.floats()?.try_insert(index, number.float()?),
        }
        .map_err(of_list)
    }

    /// Removes the value at `index` and gives it.
    #[pyo3(signature = (index = -1))]
    fn pop(&mut self, py: Python<'_>, index: isize) -> PyResult<Py<PyAny>> {
        let index = self.place(index)?;
        either!(&mut self.list, list => list.remove(index).into_py_any(py))
    }

    /// Removes all the values.
    fn clear(&mut self) {
        either!(&mut self.list, list => list.clear());
    }

    fn __len__(&self) -> usize {
        either!(&self.list, list => list.len())
    }

    fn __getitem__(&self, py: Python<'_>, index: isize) -> PyResult<Py<PyAny>> {
        let index = self.place(index)?;
        either!(&self.list, list => list[index].into_py_any(py))
    }

    fn __setitem__(&mut self, index: isize, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let (index, number) = (self.place(index)?, Number::of(value)?);
        match (&mut self.list, number) {
            (List::Integers(list), Number::Integer(new)) => list.try_replace(index, new).map(drop),
            _ => self.floats()?.try_replace(index, number.float()?).map(drop),
        }
        .map_err(of_list)
    }

    fn __delitem__(&mut self, py: Python<'_>, index: isize) -> PyResult<()> {
        self.pop(py, index).map(drop)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.to_list(py)?.try_iter()
    }

    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        let (py, this) = (slf.py(), slf.try_borrow()?);
        (slf.get_type(), (this.to_list(py)?, this.epsilon(), this.order())).into_bound_py_any(py)
    }

    fn __repr__(&self) -> String {
        let (len, lis, epsilon, order) = (self.__len__(), self.lis(), self.epsilon(), self.order());
        format!("<DynLis of {len} values: lis={lis}, epsilon={epsilon}, order='{order}'>")
    }
}

impl DynLis {
    /// The place that a Python index stands for. A negative one counts from the end.
    fn place(&self, index: isize) -> PyResult<usize> {
        let len = self.__len__();
        let place = if index < 0 { len.checked_add_signed(index) } else { Some(index as usize) };
        let why = || format!("index {index} is out of range for a list of {len} values");
        place.filter(|&place| place < len).ok_or_else(|| PyIndexError::new_err(why()))
    }

    fn add(&mut self, numbers: &[Number]) -> PyResult<()> {
        let integers: Option<Vec<i64>> = numbers.iter().map(|number| number.integer()).collect();
        if let (List::Integers(list), Some(integers)) = (&mut self.list, integers) {
            list.extend(integers);
            return Ok(());
        }
        let floats: Vec<f64> = numbers.iter().map(|it| it.float()).collect::<PyResult<_>>()?;
        self.floats()?.extend(floats);
        Ok(())
    }

    /// The list as floats, which it is from now on.
    fn floats(&mut self) -> PyResult<&mut dynlis::DynLis<f64, ByFloat>> {
        if let List::Integers(list) = &self.list {
            let floats = list.iter().map(|&integer| Number::Integer(integer).float());
            let floats = self.builder.build_floats(floats.collect::<PyResult<_>>()?);
            self.list = List::Floats(floats.map_err(of_list)?);
        }
        let List::Floats(list) = &mut self.list else { unreachable!("it was just converted") };
        Ok(list)
    }

    fn to_list<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        either!(&self.list, list => PyList::new(py, list.to_vec()))
    }
}

fn numbers(values: &Bound<'_, PyAny>) -> PyResult<Vec<Number>> {
    let number = |value: PyResult<Bound<'_, PyAny>>| {
        values.py().check_signals()?;
        Number::of(&value?)
    };
    values.try_iter()?.map(number).collect()
}
