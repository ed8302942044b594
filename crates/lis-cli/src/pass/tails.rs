//! The tails of one column in one order, in whatever type its values have needed so far.

use super::{Length, keys};
use anyhow::{Context, Result, bail};
use lis_core::OnePass;
use lis_exact::{Order, Stream};
use lis_io::{Number, Values};

/// What the allocator adds to a small block.
const BLOCK_BYTES: usize = 24;

enum Piles {
    /// The [codes](keys::encode) of machine numbers, in the vector kernels.
    Fast(Box<Stream<u64>>),
    /// The same once they have outgrown their memory.
    Thin(OnePass<u64>),
    Numbers(OnePass<Number>),
    Instants(OnePass<i128>),
    Strings(OnePass<Box<[u8]>>),
}

pub(super) struct Tails {
    order: Order,
    max_memory: u64,
    /// No values, in the type of the tails.
    model: Values,
    piles: Piles,
}

impl Tails {
    /// Tails that are thinned past `max_memory` bytes.
    pub(super) fn new(order: Order, max_memory: u64) -> Self {
        let piles = Piles::Thin(OnePass::new(order, max_memory));
        Self { order, max_memory, model: Values::default(), piles }
    }

    pub(super) fn extend(&mut self, values: &Values) -> Result<()> {
        if values.is_empty() {
            return Ok(());
        }
        if self.length().upper == 0 {
            self.start(values);
        }
        if std::mem::discriminant(values) != std::mem::discriminant(&self.model) {
            if let Some(cast) = values.cast_like(&self.model) {
                return self.extend(&cast);
            }
            self.widen(values)?;
            return self.extend(values);
        }
        let codes = || keys::encode(values).context("these values cannot be compared");
        match (&mut self.piles, values) {
            (Piles::Numbers(pass), Values::Numbers(values)) => pass.extend(values.iter().cloned()),
            (Piles::Instants(pass), Values::Instants(values)) => {
                pass.extend(values.iter().copied())
            }
            (Piles::Strings(pass), Values::Strings(values)) => {
                pass.extend(values.iter().map(Box::from));
            }
            (Piles::Fast(stream), _) => stream.extend(&codes()?),
            (Piles::Thin(pass), _) => pass.extend(codes()?),
            _ => unreachable!("the piles are of the model's type"),
        }
        if matches!(self.piles, Piles::Fast(_)) && self.memory() > self.max_memory {
            self.piles = Piles::Thin(self.take_codes());
        }
        Ok(())
    }

    pub(super) fn length(&self) -> Length {
        fn bounds<T>(pass: &OnePass<T>) -> Length {
            Length { lower: pass.lower(), upper: pass.upper() }
        }
        match &self.piles {
            Piles::Fast(stream) => {
                Length { lower: stream.len() as u64, upper: stream.len() as u64 }
            }
            Piles::Thin(pass) => bounds(pass),
            Piles::Numbers(pass) => bounds(pass),
            Piles::Instants(pass) => bounds(pass),
            Piles::Strings(pass) => bounds(pass),
        }
    }

    pub(super) fn memory(&self) -> u64 {
        match &self.piles {
            Piles::Fast(stream) => (stream.len() * size_of::<u64>()) as u64,
            Piles::Thin(pass) => pass.memory(),
            Piles::Numbers(pass) => pass.memory(),
            Piles::Instants(pass) => pass.memory(),
            Piles::Strings(pass) => pass.memory(),
        }
    }

    /// Takes on the type of the first values.
    fn start(&mut self, first: &Values) {
        let Self { order, max_memory, .. } = *self;
        (self.model, self.piles) = match first {
            Values::Numbers(_) => numbers(OnePass::new(order, max_memory)),
            Values::Instants(_) => {
                (Values::Instants(Vec::new()), Piles::Instants(OnePass::new(order, max_memory)))
            }
            Values::Strings(_) => {
                let pass = OnePass::<Box<[u8]>>::new(order, max_memory);
                let pass = pass.heap_bytes(|string| string.len() + BLOCK_BYTES);
                (Values::Strings(Default::default()), Piles::Strings(pass))
            }
            _ => (keys::decode([].into_iter(), first), Piles::Fast(Box::new(Stream::new(order)))),
        };
    }

    /// Moves from a machine type to one that holds both the tails and `values`.
    fn widen(&mut self, values: &Values) -> Result<()> {
        if values.family() != self.model.family() {
            bail!("the column holds both {} and {}", self.model.family(), values.family());
        }
        let pass = self.take_codes();
        let kept = keys::decode(pass.kept().copied(), &self.model);
        let wider = kept.cast_like(values).or_else(|| kept.cast_like(&Values::Numbers(Vec::new())));
        let wider = wider.context("these values cannot be compared")?;
        (self.model, self.piles) = match wider {
            Values::Numbers(kept) => numbers(replace_kept(pass, kept)),
            _ => {
                let codes = keys::keys(&wider);
                let piles = if pass.is_thinned() {
                    Piles::Thin(replace_kept(pass, codes))
                } else {
                    let mut stream = Box::new(Stream::new(self.order));
                    stream.extend(&codes);
                    Piles::Fast(stream)
                };
                (keys::decode([].into_iter(), &wider), piles)
            }
        };
        Ok(())
    }

    /// The tails of machine numbers, which are left empty.
    fn take_codes(&mut self) -> OnePass<u64> {
        let empty = Piles::Thin(OnePass::new(self.order, self.max_memory));
        match std::mem::replace(&mut self.piles, empty) {
            Piles::Fast(stream) => {
                OnePass::resume(self.order, self.max_memory, stream.into_tails())
            }
            Piles::Thin(pass) => pass,
            _ => unreachable!("the other types hold every value of their family"),
        }
    }
}

fn numbers(pass: OnePass<Number>) -> (Values, Piles) {
    (Values::Numbers(Vec::new()), Piles::Numbers(pass.heap_bytes(Number::heap_bytes)))
}

fn replace_kept<T>(pass: OnePass<u64>, kept: Vec<T>) -> OnePass<T> {
    let mut kept = kept.into_iter();
    pass.map(|_| kept.next().expect("a cast keeps every value"))
}
