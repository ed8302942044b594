//! A sample's slots hold what a pass reads, or the sample gives way.

use super::{in_memory, on_disk, read_origins, select};
use crate::text::{Files, TextOptions};
use crate::{Chunk, Column, Meter, Result, Values};
use ptree::{PAGE_BYTES, Source};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use std::ops::Range;

fn sampled(
    files: &[&str],
    column: &str,
    test: impl FnOnce(Result<Column>, &[crate::origin::Origin]),
) {
    let (folder, meter) = (tempfile::tempdir().unwrap(), Meter::default());
    let origins = on_disk(folder.path(), files, &meter);
    test(
        Files::new(&origins, &select(column), &TextOptions::default(), None).sampled(&meter),
        &origins,
    );
}

/// Reads all slots in spans of random lengths, each on its own, and counts their rows.
fn in_pieces(column: &Column, random: &mut Random) -> Result<(Values, u64)> {
    let (mut whole, mut rows, mut start) = (Chunk::default(), 0, 0);
    while start < column.len() {
        let length = if random.random_bool(0.3) { 1 } else { random.random_range(1..3000) };
        let span = [Range { start, end: column.len().min(start + length) }];
        assert!(whole.append(column.values(&span)?));
        column.read(&span, &mut Vec::new()).unwrap();
        let found = column.rows_in(span[0].clone()).unwrap();
        assert!(found <= (span[0].end - start) * column.most_rows_per_position().unwrap());
        (rows, start) = (rows + found, span[0].end);
    }
    assert_eq!(whole.rows() as u64, column.len());
    Ok((whole.values, rows))
}

/// Rows of very uneven lengths, down to the shortest that there can be.
#[test]
fn slots_hold_each_row_once() {
    type Row = fn(&mut Random, &str) -> String;
    let stamp: Row = |random, _| {
        format!(
            "2024-01-31T10:{:02}:00.{:03}Z",
            random.random_range(0..60),
            random.random_range(0..1000)
        )
    };
    let cases: [(&str, &str, Row); 8] = [
        ("", "", |random, _| random.random_range(0..12).to_string()),
        ("\u{feff}a,v,c\n", "v", |random, pad| match random.random_range(0..5) {
            0 => "x,,".into(),
            1 => ",7,".into(),
            _ => format!("\"{pad},\",{},{pad}", random.random_range(-50..50)),
        }),
        ("# note\nv\tw\n", "v", |random, pad| format!("{}.25\t{pad}", random.random_range(0..99))),
        ("v,w\n", "v", |random, _| {
            format!("1700000000.{:09},", random.random_range(0..999_999_999))
        }),
        ("v,w\n", "w", |random, pad| format!("1,k{}{pad}", random.random_range(0..9))),
        ("v\n", "v", stamp),
        ("", "a.b", |random, pad| match random.random_range(0..4) {
            0 => "{}".into(),
            1 => r#"{"a.b":1}"#.into(),
            _ => format!(r#"{{"m": "{pad}", "a": {{"b": {}}}}}"#, random.random::<i32>()),
        }),
        ("", "", |random, pad| match random.random_range(0..4) {
            0 => pad.into(),
            _ => format!("2024-01-31 10:00:{:02},123 INFO \"{pad}", random.random_range(0..60)),
        }),
    ];
    for (seed, (top, name, row)) in cases.into_iter().cycle().take(24).enumerate() {
        let random = &mut Random::seed_from_u64(seed as u64);
        let end = ["\n", "\r\n", "\r"][seed / 8];
        let mut file = |rows: usize| {
            let line = |_| {
                let pad = "x".repeat(if random.random_bool(0.002) {
                    9000
                } else {
                    random.random_range(0..9)
                });
                row(random, &pad)
            };
            top.to_owned() + &Vec::from_iter((0..rows).map(line)).join(end)
        };
        let files = [file(300), String::new(), file(4000) + end];
        sampled(&files.each_ref().map(|file| &**file), name, |column, origins| {
            let (column, pass) = (column.unwrap(), read_origins(origins, name).unwrap().chunk);
            let (values, rows) = in_pieces(&column, random).unwrap();
            assert!(values.cast_like(&pass.values) == Some(pass.values.clone()), "seed {seed}");
            assert_eq!(rows, pass.rows() as u64, "seed {seed}");
        });
    }
}

#[test]
fn a_page_costs_itself_and_the_next() {
    let text: String = (0..60_000).map(|row| format!("{row},2024-01-31 10:00:00\n")).collect();
    sampled(&[&format!("n,at\n{text}")], "at", |column, _| {
        let column = column.unwrap();
        let (layout, head) = (column.layout().unwrap(), column.bytes_read().unwrap());
        let spans = Vec::from_iter((100..layout.pages()).step_by(10).map(|page| layout.page(page)));
        column.read(&spans, &mut Vec::new()).unwrap();
        let read = column.bytes_read().unwrap();
        assert!(
            head <= 256 << 10 && read - head <= 2 * PAGE_BYTES * spans.len() as u64,
            "{head} {read}"
        );
        assert!(read <= layout.most_bytes(spans.len() as u64));
    });
}

#[test]
fn what_only_a_pass_reads_rightly_stops_a_sample() {
    let rows = "1,a\n".repeat(40_000);
    for (late, why) in [
        ("2,\"b\n3,c\n4,d\"\n", "may enclose line ends"),
        ("2\n", "does not fit"),
        ("2.5,b\n", "wider or finer"),
        ("two,b\n", "not read as the first values are"),
        ("Total,\n", "totals"),
    ] {
        sampled(&[&format!("n,w\n{rows}{late}")], "n", |column, _| {
            let error = in_pieces(&column.unwrap(), &mut Random::seed_from_u64(0)).unwrap_err();
            assert!(
                error.to_string().contains(why) && format!("{error:?}").contains("NeedsPass"),
                "{error:?}"
            );
        });
    }
    for (text, name, why) in [
        ("n,w\n1,\"a\nb\"\n", "n", "hold line ends"),
        ("01/02/2024\n02/01/2024\n", "", "--date-order"),
        ("n\tw\n1.125\ta\n2\tb\n", "n", "--decimal"),
        ("Jan 31 10:00:00 host a: up\n", "", "lack a year"),
        ("1 2 3\n", "", "not one to a line"),
        ("1\x00\n\x002\x00\n\x00", "", "UTF-16"),
    ] {
        sampled(&[text], name, |column, _| {
            let error = column.err().unwrap();
            assert!(
                error.to_string().contains(why) && format!("{error:?}").contains("NeedsPass"),
                "{error:?}"
            );
        });
    }
    let piped = Files::new(&in_memory(&[b"1\n"]), &select(""), &TextOptions::default(), None);
    assert!(piped.sampled(&Meter::default()).err().unwrap().to_string().contains("pipe"));
}

/// The lines inside the field fit the layout, so only the quotes near them give them away.
#[test]
fn no_span_near_a_quote_takes_quoted_lines_for_rows() {
    let (rows, decoys) = ("1,a\n".repeat(40_000), "9,z\n".repeat(900));
    sampled(&[&format!("n,w\n{rows}1,\"open\n{decoys}9,shut\"\n{rows}")], "n", |column, _| {
        let column = column.unwrap();
        let refused = (79_990..81_830).filter(|&start| {
            match column.values(&[Range { start, end: start + 4 }]) {
                Ok(chunk) => {
                    assert_eq!(
                        chunk.values,
                        Values::Signed(vec![1; chunk.values.len()]),
                        "{start}"
                    );
                    false
                }
                Err(_) => true,
            }
        });
        assert!(refused.count() >= 1800);
    });
}
