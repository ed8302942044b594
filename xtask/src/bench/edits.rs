//! `dynlis`: an edit with a length query, against one plain patience pass.

use super::exact::plain_loop;
use super::report::Report;
use super::timing::{best_of, once};
use anyhow::{Result, ensure};
use dynlis::DynLis;
use lis_patterns::{EXAMPLES, Pattern};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::hint::black_box;
use std::time::Instant;

const QUICK_FAMILIES: &[&str] = &["random", "reversed", "few-values:6", "sorted", "planted:0.01"];

/// Edits that need no look at the witness are timed this many at a time.
const BATCH: usize = 16;

#[derive(Clone, Copy)]
enum Stream {
    /// Inserts values of the family at random places, and removes at random places.
    Random,
    /// Pushes the family's next value and pops the first.
    Window,
    /// Replaces a member of the witness with a value of the family. Finding it is not timed.
    Witness,
    /// Overwrites scattered places, front to back, with the values that sorting would put there.
    Sorting,
}

const STREAMS: [(&str, Stream); 4] = [
    ("random", Stream::Random),
    ("window", Stream::Window),
    ("witness", Stream::Witness),
    ("sorting", Stream::Sorting),
];

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let (families, seconds) = if full { (EXAMPLES, 0.4) } else { (QUICK_FAMILIES, 0.25) };
    for family in families {
        let input = Input::new(family, 1 << 20)?;
        let (_, pass) = best_of(3, || plain_loop(&input.values));
        let mut figures = vec![("pass ms", pass * 1e3)];
        for (name, stream) in STREAMS {
            figures.push((name, pass / input.seconds_per_edit(stream, 0.1, seconds)?));
        }
        report.row(format!("{family}, 2^20: edits per pass"), &figures);
    }
    for power in if full { &[3, 5, 6, 7][..] } else { &[3, 5] } {
        let input = Input::new("random", 10u64.pow(*power))?;
        // Long enough for several rebuilds.
        let seconds = seconds.max(input.values.len() as f64 * 1.5e-7);
        for epsilon in [0.1, 0.0] {
            let mut figures = Vec::new();
            for (name, stream) in STREAMS {
                figures.push((name, 1e6 * input.seconds_per_edit(stream, epsilon, seconds)?));
            }
            report.row(format!("10^{power}, epsilon {epsilon}: us per edit"), &figures);
        }
    }
    Ok(())
}

struct Input {
    values: Vec<u64>,
    sorted: Vec<u64>,
    /// Twice as long, for the window to slide over.
    longer: Vec<u64>,
}

impl Input {
    fn new(family: &str, n: u64) -> Result<Self> {
        let values = Pattern::new(family, n, 1)?.to_vec();
        let mut sorted = values.clone();
        sorted.sort_unstable();
        Ok(Self { values, sorted, longer: Pattern::new(family, 2 * n, 1)?.to_vec() })
    }

    /// The mean over as many edits as fit in `seconds`, rebuilds included.
    fn seconds_per_edit(&self, stream: Stream, epsilon: f64, seconds: f64) -> Result<f64> {
        let n = self.values.len();
        let first = if let Stream::Window = stream { &self.longer[..n] } else { &self.values };
        let mut list = DynLis::from_vec(first.to_vec(), epsilon)?;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut place = |len: usize| rng.random_range(0..len);
        let (mut edits, mut spent, mut witness) = (0, 0.0, Vec::new());
        let start = Instant::now();
        while start.elapsed().as_secs_f64() < seconds {
            let count = if let Stream::Witness = stream { 1 } else { BATCH };
            // A witness that has only lost the member last hit needs no second look.
            if matches!(stream, Stream::Witness) && witness.len() != list.lis_len() {
                witness = list.longest();
            }
            let edit = |step: usize| {
                match stream {
                    Stream::Random if step.is_multiple_of(2) => {
                        list.insert(place(n), self.values[place(n)]);
                    }
                    Stream::Random => _ = list.remove(place(n)),
                    Stream::Window if step.is_multiple_of(2) => {
                        list.push_back(self.longer[(n + step / 2) % (2 * n)]);
                    }
                    Stream::Window => _ = list.pop_front(),
                    Stream::Witness => {
                        let member = witness.swap_remove(place(witness.len()));
                        list.replace(member, self.values[place(n)]);
                        // Bounds that meet may stand for a new chain of the same length.
                        if list.lis_bounds().count() == 1 {
                            witness.clear();
                        }
                    }
                    Stream::Sorting => _ = list.replace(step * 61 % n, self.sorted[step * 61 % n]),
                }
                black_box(list.lis_len());
            };
            spent += once(|| (edits..edits + count).for_each(edit)).1;
            edits += count;
        }
        check(&list)?;
        Ok(spent / edits as f64)
    }
}

fn check(list: &DynLis<u64>) -> Result<()> {
    let (values, chain) = (list.to_vec(), list.longest());
    let longest = lis_exact::len(&values);
    ensure!(chain.is_sorted_by(|&a, &b| a < b && values[a] < values[b]), "the witness is no chain");
    ensure!(list.lis_bounds().contains(&longest), "{longest} is outside {:?}", list.lis_bounds());
    let promised = chain.len() as f64 * (1.0 + list.epsilon());
    ensure!(longest as f64 <= promised, "a witness of {} for an LIS of {longest}", chain.len());
    Ok(())
}
