//! A pass gives the same chunks, notes and errors on any number of threads.

use super::{Read, open};
use crate::text::TextOptions;
use crate::{Chunk, Selection, Values};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The rows of each chunk, each column whole, and all messages.
fn outcome(text: &str, selection: &Selection, threads: usize) -> (Vec<usize>, Vec<Chunk>, String) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| {
        let mut stream = open(&[text.as_bytes()], selection, &TextOptions::default()).unwrap();
        let (mut sizes, mut columns) = (Vec::new(), vec![Chunk::default(); stream.columns().len()]);
        loop {
            match stream.next_chunk() {
                Ok(Some((column, chunk))) => {
                    sizes.push(chunk.rows());
                    assert!(columns[column].append(chunk));
                }
                Ok(None) => return (sizes, columns, stream.notes().join("\n")),
                Err(error) => return (sizes, columns, error.to_string()),
            }
        }
    })
}

/// Some blocks' worth of rows. Those inside quotes look like the others, and straddle blocks.
#[test]
fn rows_inside_quotes_are_never_taken_for_rows() {
    for seed in 0..3 {
        let random = &mut Random::seed_from_u64(seed);
        let end = ["\n", "\r\n", "\n"][seed as usize];
        let (mut text, mut ids, mut prices) =
            (format!("id,remark,price{end}"), Vec::new(), Vec::new());
        while text.len() < 3 << 20 {
            let (id, cents) = (random.random_range(0..1_000_000), random.random_range(1..99_999));
            let remark = match random.random_range(0..3000) {
                0 => format!(
                    "\"{end}{}\"",
                    format!("-1,decoy,0.5{end}").repeat(random.random_range(1..9000))
                ),
                1..9 => "\"say \\\"hi\\\", ok\"".into(),
                9..900 => "\"a, \"\"b\"\"\"".into(),
                _ => "plain".into(),
            };
            text += [end, "# note\n", ""][random.random_range(0..2000).min(2)];
            text += &format!("{id},{remark},{}.{:02}{end}", cents / 100, cents % 100);
            ids.push(id);
            prices.push(f64::from(cents) / 100.0);
        }
        let one = outcome(&text, &Selection::All, 1);
        assert!(
            one.1[0].values == Values::Signed(ids) && one.1[2].values == Values::Floats(prices)
        );
        assert!(outcome(&text, &Selection::All, 3) == one, "seed {seed}");
        let line = text.lines().count() + 1;
        let damaged = format!("{text}oops,x,1{end}{text}1,2,3,4{end}");
        let [one, many] =
            [1, 5].map(|threads| outcome(&damaged, &Selection::Named("id".into()), threads));
        assert!(one == many && one.2.contains(&format!("line {line}, column")), "{}", one.2);
    }
}

#[test]
fn a_year_turns_at_the_same_row_on_any_number_of_threads() {
    let line = |minute: usize| {
        let (day, hour) = (minute / 1440, minute / 60 % 24);
        let date =
            if day < 20 { format!("Dec {}", 12 + day) } else { format!("Jan {:2}", day - 19) };
        format!("{date} {hour:02}:{:02}:00 host app: up\n", minute % 60)
    };
    let text: String = (0..50_000).map(line).collect();
    let [one, many] = [1, 4].map(|threads| outcome(&text, &Selection::Only, threads));
    assert!(one == many);
    let rows = Read { chunk: one.1[0].clone(), description: String::new(), notes: one.2 }.rows();
    assert!(rows.len() == 50_000 && rows.is_sorted());
}
