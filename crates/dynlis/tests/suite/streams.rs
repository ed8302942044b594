//! The edit streams of `cargo xtask bench dynlis`, which compiles this file too.

use dynlis::{Builder, DynLis};
use lis_patterns::{Pattern, PatternError};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The name of the input that consists of random values in falling pieces.
pub(crate) const FALLING_PIECES: &str = "falling pieces";

/// How many pieces it has. Bursts on any input come at the starts of as many equal parts.
const PIECES: usize = 4;

/// The values in a burst.
const BURST: usize = 40;

/// The distance between the places that `Sorting` overwrites. It is prime, so all get their turn.
const SORTING_STRIDE: usize = 61;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stream {
    /// Inserts values of the family at random places, and removes at random places.
    Random,
    /// Pushes the family's next value and pops the first.
    Window,
    /// Replaces a member of the witness with a value of the family.
    Witness,
    /// Overwrites scattered places, front to back, with the values that sorting would put there.
    Sorting,
    /// Inserts the least values of a piece at its start, rising, and removes them again. It visits
    /// these pieces in turn.
    Bursts(&'static [usize]),
}

pub(crate) const SCATTERED: [(&str, Stream); 4] = [
    ("random", Stream::Random),
    ("window", Stream::Window),
    ("witness", Stream::Witness),
    ("sorting", Stream::Sorting),
];

pub(crate) const BURSTS: [(&str, Stream); 3] = [
    ("front", Stream::Bursts(&[0])),
    ("middle", Stream::Bursts(&[PIECES / 2])),
    ("in turn", Stream::Bursts(&[0, PIECES / 2])),
];

pub(crate) struct Input {
    pub(crate) values: Vec<u64>,
    sorted: Vec<u64>,
    /// Twice as long, for the window to slide over.
    longer: Vec<u64>,
    /// The burst of each piece.
    bursts: Vec<Vec<u64>>,
}

impl Input {
    /// `n` values of a family of `lis-patterns`, or of `FALLING_PIECES`.
    pub(crate) fn new(family: &str, n: usize) -> Result<Self, PatternError> {
        let (values, longer) = (generate(family, n)?, generate(family, 2 * n)?);
        let mut sorted = values.clone();
        sorted.sort_unstable();
        let burst = |piece: &[u64]| {
            let mut least = piece.to_vec().select_nth_unstable(BURST).0.to_vec();
            least.sort_unstable();
            least
        };
        let bursts = values.chunks_exact(n / PIECES).map(burst).collect();
        Ok(Self { values, sorted, longer, bursts })
    }
}

fn generate(family: &str, n: usize) -> Result<Vec<u64>, PatternError> {
    if family != FALLING_PIECES {
        return Ok(Pattern::new(family, n as u64, 1)?.to_vec());
    }
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let value = |index| ((PIECES - index * PIECES / n) as u64) << 40 | rng.random_range(0..1 << 40);
    Ok((0..n).map(value).collect())
}

/// A list under a stream.
pub(crate) struct Editor<'a> {
    pub(crate) list: DynLis<u64>,
    input: &'a Input,
    stream: Stream,
    rng: Xoshiro256PlusPlus,
    edits: usize,
    /// For `Stream::Witness`, the members of the witness that are yet to be replaced.
    members: Vec<usize>,
}

impl<'a> Editor<'a> {
    pub(crate) fn new(
        input: &'a Input,
        stream: Stream,
        settings: Builder,
    ) -> Result<Self, dynlis::Error> {
        let n = input.values.len();
        let first = if stream == Stream::Window { &input.longer[..n] } else { &input.values };
        let (list, rng) = (settings.build(first.to_vec())?, Xoshiro256PlusPlus::seed_from_u64(1));
        Ok(Self { list, input, stream, rng, edits: 0, members: Vec::new() })
    }

    /// Chooses what the next edit will hit. This is the adversary's work, and is not timed.
    pub(crate) fn aim(&mut self) {
        // A witness that has only lost the member last hit needs no second look.
        if self.stream == Stream::Witness && self.members.len() != self.list.lis_len() {
            self.members = self.list.longest();
        }
    }

    /// Makes one call on the list.
    pub(crate) fn edit(&mut self) {
        let Self { list, input, members, .. } = self;
        let (n, step) = (input.values.len(), self.edits);
        let mut place = |len: usize| self.rng.random_range(0..len);
        match self.stream {
            Stream::Random if step.is_multiple_of(2) => {
                list.insert(place(n), input.values[place(n)])
            }
            Stream::Random => _ = list.remove(place(n)),
            Stream::Window if step.is_multiple_of(2) => {
                list.push_back(input.longer[(n + step / 2) % (2 * n)]);
            }
            Stream::Window => _ = list.pop_front(),
            Stream::Witness => {
                let member = members.swap_remove(place(members.len()));
                list.replace(member, input.values[place(n)]);
                // Bounds that meet may stand for a new chain of the same length.
                if list.lis_bounds().count() == 1 {
                    members.clear();
                }
            }
            Stream::Sorting => {
                let index = step * SORTING_STRIDE % n;
                list.replace(index, input.sorted[index]);
            }
            Stream::Bursts(pieces) => {
                let (piece, phase) =
                    (pieces[step / (2 * BURST) % pieces.len()], step % (2 * BURST));
                let start = piece * (n / PIECES);
                match input.bursts[piece].get(phase) {
                    Some(&value) => list.insert(start + phase, value),
                    None => _ = list.remove(start),
                }
            }
        }
        self.edits += 1;
    }

    /// Whether the list's chain is one, and its bounds and the contract hold.
    pub(crate) fn is_right(&self) -> bool {
        let (values, chain) = (self.list.to_vec(), self.list.longest());
        let height = lis_exact::len(&values);
        chain.is_sorted_by(|&a, &b| a < b && values[a] < values[b])
            && self.list.lis_bounds().contains(&height)
            && height as f64 <= chain.len() as f64 * (1.0 + self.list.epsilon())
    }
}
