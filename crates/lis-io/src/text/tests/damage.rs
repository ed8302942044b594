//! Seeded properties: what is written is read back, and damage never causes a panic.

use super::{open, read};
use crate::text::{Separator, TextOptions};
use crate::{Number, Selection};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    *choices.choose(random).unwrap()
}

/// Long enough to cross several windows, so that the fast path and the general one take turns.
#[test]
fn integers_of_every_width_are_read_back() {
    for seed in 0..12 {
        let random = &mut Random::seed_from_u64(seed);
        let end = ["\n", "\r\n", "\r", " ", ","][seed as usize % 5];
        let (mut text, mut expected) = (String::new(), Vec::new());
        for row in 0..40_000 {
            let value = random.random::<i64>() >> random.random_range(0..64);
            let (written, read) = match random.random_range(0..500) {
                0 => ("NA".into(), "_".into()),
                1 => (format!("+000{}", value.unsigned_abs()), value.unsigned_abs().to_string()),
                2 if row > 39_000 => (u64::MAX.to_string(), u64::MAX.to_string()),
                _ => (value.to_string(), value.to_string()),
            };
            text += &(written + end);
            expected.push(read);
        }
        assert!(read(&text, "").unwrap().rows() == expected, "seed {seed}");
        let line = if end.contains(['\n', '\r']) { 40_001 } else { 1 };
        let message = read(text + "12x", "").unwrap_err().to_string();
        assert!(message.contains(&format!("line {line}: \"12x\"")), "seed {seed}: {message}");
    }
}

#[test]
fn decimals_keep_their_exact_value() {
    for seed in 0..300 {
        let random = &mut Random::seed_from_u64(seed);
        let (mut text, mut expected) = (String::new(), Vec::new());
        let most_digits = random.random_range(1..30);
        for _ in 0..20 {
            let digits = random.random_range(1..=most_digits);
            let mantissa = random.random::<i128>() % 10i128.pow(digits);
            let exponent = random.random_range(-25..3);
            text += &format!("{mantissa}e{exponent}\n");
            expected.push(Number::new(mantissa, exponent).to_string());
        }
        assert_eq!(read(&text, "").unwrap().rows(), expected, "seed {seed}");
    }
}

#[test]
fn a_table_reads_the_same_in_every_dialect() {
    for seed in 0..200 {
        let random = &mut Random::seed_from_u64(seed);
        let separator = pick(random, &[",", ";", "\t", "|", ", "]);
        let (end, mark) = (pick(random, &["\n", "\r\n", "\r"]), pick(random, &[".", ","]));
        let quote_all = random.random_bool(0.3);
        let line = |cells: [&str; 3]| {
            let quoted = |cell: &str| match quote_all
                || cell.contains([separator.as_bytes()[0] as char, '"', '\n'])
            {
                true => format!("\"{}\"", cell.replace('"', "\"\"")),
                false => cell.to_owned(),
            };
            cells.map(quoted).join(separator) + end
        };
        let mut text = pick(random, &["", "\u{feff}", "# made, today\n", "A title\n\n"]).to_owned();
        text += &line(["id", "remark", "price"]);
        let (mut remarks, mut prices) = (Vec::new(), Vec::new());
        for id in 0..pick(random, &[1, 2, 3, 10, 30, 100, 100, 12_000]) {
            let remark = pick(random, &["ok", "a, b", "c; d", "say \"hi\"", "two\nlines", "é|è"]);
            let price = Number::new(random.random_range(-99_999..99_999), -2).to_string();
            text += &line([&id.to_string(), remark, &price.replace('.', mark)]);
            remarks.push(remark);
            prices.push(price);
        }
        assert!(read(&text, "remark").unwrap().rows() == remarks, "seed {seed}");
        assert!(read(&text, "price").unwrap().rows() == prices, "seed {seed}");
    }
}

const INTACT: [&str; 14] = [
    "2024-01-31 10:00:01,900 CET up\n\tat a.B\nJan 31 22:05:07 h: x\nE0131 22:05:07.25 t=1706738707\n",
    "{\"a\": {\"b\": [1, NaN]}, \"price\": \"\\u00e9\"}\n{\"a\": 1.5, \"price\": null}\n",
    "a   price\n--  -----\n1é  2h3m\n2   $1.5K\n(2 rows)\n",
    "┌─a─┬─b─┐\n│ 1 │ 3.9 │\n├───┴───┤\n│ 2 │ 3.10 │\n└───┘\n",
    "#Fields: a price\n\"x\\\"\" 1\\ 2\n31-JAN-24 10.05.00\n",
    "a\n0044-03-15 BC\n2024-W05-3\n1/31/24 5:05 PM ET\ninfinity\n1 day, 2:03:04\n",
    "# note\nid,when,price,name\n1,2024-01-31T10:00:00.5+02:00,\"1,234.5\",Zoë\n2,1/13/24,$3,\"a\"\"b\"\n",
    "sep=;\nTitle;;\na;b;c\n[s];kg;-\n1.234,5;31.01.2024;(3)\n2;01.02.2024;4-\nTotal;;7\n",
    "1\n-22\n333\n18446744073709551616\n1e999999999\n0x1f\nNA\n1e-999999999\n",
    "[1, 2.5, 3e4, -inf]",
    "a b\n1 2\n3 4\n",
    "Wed, 31 Jan 2024 22:05:00 GMT\n20240131T220500Z\n2024年1月31日\nQ1 2024\nMay-24\n",
    "t\tu\r\n9999:59:60\t12:00 p.m.\r\n-1:00\t23:59:59.123456789Z\r\n",
    "\u{feff}name\nfig\n\"pear\"\n",
];

const SPLINTERS: [&str; 16] = [
    ",",
    ";",
    "\t",
    " ",
    "\"",
    "\n",
    "\r",
    "#",
    ".",
    "-",
    ":",
    "0",
    "99999999999",
    "\0",
    "T",
    "\x1b",
];

fn damage(random: &mut Random, bytes: &mut Vec<u8>) {
    let at = random.random_range(0..=bytes.len());
    let span = at..bytes.len().min(at + random.random_range(0..12));
    match random.random_range(0..8) {
        0 => bytes.truncate(at),
        1 => drop(bytes.drain(..at)),
        2 => drop(bytes.drain(span)),
        3 => drop(bytes.splice(at..at, bytes[span].repeat(3))),
        4 => bytes.insert(at, random.random()),
        _ => drop(bytes.splice(at..at, pick(random, &SPLINTERS).bytes())),
    }
}

#[test]
fn damaged_files_give_whole_columns_or_a_safe_message() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..30_000 {
        let random = &mut Random::seed_from_u64(seed);
        let intact = pick(random, &INTACT).as_bytes();
        let mut bytes =
            if seed % 50 == 0 { zstd::encode_all(intact, 1).unwrap() } else { intact.into() };
        (0..random.random_range(1..6)).for_each(|_| damage(random, &mut bytes));
        let options = TextOptions {
            flat: random.random_bool(0.05),
            header: pick(random, &[None, None, None, Some(true), Some(false)]),
            separator: pick(
                random,
                &[None, None, None, Some(Separator::Spaces), Some(Separator::None)],
            ),
            ..TextOptions::default()
        };
        let selection = match pick(random, &["", "", "0", "1", "a", "price"]) {
            "" => Selection::All,
            name => Selection::Named(name.into()),
        };
        let around = [intact, &bytes, intact];
        let files = &around[random.random_range(0..2)..random.random_range(2..4)];
        let outcome = open(files, &selection, &options).and_then(|mut stream| {
            let mut rows = vec![0; stream.columns().len()];
            while let Some((column, chunk)) = stream.next_chunk()? {
                rows[column] += chunk.rows();
            }
            let mut sound =
                (0..rows.len()).filter(|&c| stream.failure(c).is_none()).map(|c| rows[c]);
            assert!(
                sound.next().is_none_or(|first| sound.all(|rows| rows == first)),
                "seed {seed}"
            );
            Ok(stream.notes().concat())
        });
        *(if outcome.is_ok() { &mut accepted } else { &mut refused }) += 1;
        let message = outcome.unwrap_or_else(|error| error.to_string());
        assert!(!message.contains(char::is_control), "seed {seed}: {message:?}");
    }
    assert!(accepted > 3000 && refused > 3000, "{accepted} accepted, {refused} refused");
}
