//! The exact kernels, straight on the memory of a contiguous NumPy array.

use crate::worker::interruptible;
use lis_exact::{Key, Order, Solver};
use lis_table::Cancel;
use numpy::{Element, IntoPyArray, PyArray1, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

/// Up to this many values take a few milliseconds at most, and are not worth a waiting thread.
const QUICK: usize = 1 << 18;

/// What is wanted of a slice of any number type.
trait Kernel: 'static {
    type Output: Send;

    fn run<T: Key>(solver: &mut Solver, values: &[T]) -> Self::Output;
}

struct Length;

impl Kernel for Length {
    type Output = usize;

    fn run<T: Key>(solver: &mut Solver, values: &[T]) -> usize {
        solver.par_len(values)
    }
}

struct Indices;

impl Kernel for Indices {
    type Output = Vec<i64>;

    fn run<T: Key>(solver: &mut Solver, values: &[T]) -> Vec<i64> {
        solver.par_indices(values).into_iter().map(|index| index as i64).collect()
    }
}

/// The length of a longest subsequence.
#[pyfunction]
pub(crate) fn length(values: &Bound<'_, PyAny>, order: &str) -> PyResult<usize> {
    of_any_type::<Length>(values, parse_order(order)?)
}

/// The indices of one longest subsequence.
#[pyfunction]
pub(crate) fn indices<'py>(
    values: &Bound<'py, PyAny>,
    order: &str,
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    Ok(of_any_type::<Indices>(values, parse_order(order)?)?.into_pyarray(values.py()))
}

pub(crate) fn parse_order(name: &str) -> PyResult<Order> {
    name.parse().map_err(|why| PyValueError::new_err(format!("{name:?} is no order: {why}")))
}

fn of_any_type<K: Kernel>(values: &Bound<'_, PyAny>, order: Order) -> PyResult<K::Output> {
    macro_rules! try_types {
        ($($number:ty),*) => {$(
            if let Ok(array) = values.cast::<PyArray1<$number>>() {
                return of_array::<K, $number>(array, order);
            }
        )*};
    }
    try_types!(i64, f64, i32, f32, u64, u32, i16, u16, i8, u8);
    Err(PyTypeError::new_err("the kernels take a one-dimensional array of native numbers"))
}

fn of_array<K: Kernel, T: Key + Element + 'static>(
    array: &Bound<'_, PyArray1<T>>,
    order: Order,
) -> PyResult<K::Output> {
    let solve = move |array: &Bound<'_, PyArray1<T>>| {
        let borrowed = array.try_readonly()?;
        let values = borrowed.as_slice()?;
        Ok(array.py().detach(|| K::run(&mut Solver::new(order), values)))
    };
    if array.len() <= QUICK {
        return solve(array);
    }
    // The worker keeps the array alive, because a kernel runs to its end even after a Ctrl-C.
    let kept = array.clone().unbind();
    let work = move |_| Python::attach(|py| solve(&kept.into_bound(py)));
    interruptible(array.py(), &Cancel::default(), work)?
}
