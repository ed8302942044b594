//! `lis estimate --plot`.

use crate::harness::{Folder, floats, npy, number};
use roxmltree::Document;

/// The parts of a picture, which must be well-formed XML.
struct Picture {
    texts: Vec<String>,
    points: Vec<(f64, f64)>,
    chain: Vec<(f64, f64)>,
    /// The height of each bar.
    profile: Vec<f64>,
}

impl Picture {
    fn parse(svg: &str) -> Self {
        let document = Document::parse(svg).unwrap();
        let shapes = |id: &str| -> Vec<Vec<f64>> {
            let path = document.descendants().find(|node| node.attribute("id") == Some(id));
            let numbers = |shape: &str| {
                let words = shape.split([' ', 'h', 'V', 'H', 'z']).filter(|word| !word.is_empty());
                words.map(|word| word.parse().unwrap()).collect()
            };
            path.unwrap().attribute("d").unwrap().split('M').skip(1).map(numbers).collect()
        };
        // Heights are measured upwards.
        let dots = |id| shapes(id).iter().map(|dot| (dot[0], -dot[1])).collect();
        let texts = document.descendants().filter(|node| node.has_tag_name("text"));
        Self {
            texts: texts.map(|node| node.text().unwrap_or_default().trim().to_owned()).collect(),
            points: dots("points"),
            chain: dots("chain"),
            profile: shapes("profile").iter().map(|bar| bar[1] - bar[2]).collect(),
        }
    }

    /// Runs `lis estimate` with and without a plot, and checks that the answer is the same.
    #[track_caller]
    fn of(folder: &Folder, flags: &str) -> Self {
        let answer = folder.json(&format!("estimate {flags} --plot out.svg"));
        assert_eq!(answer, folder.json(&format!("estimate {flags}")), "{flags}");
        let picture = Self::parse(&folder.read("out.svg"));
        for bound in ["lower", "upper"].map(|field| number(&answer, field).to_string()) {
            assert!(picture.texts[0].replace(',', "").contains(&format!(" {bound} ")), "{flags}");
        }
        picture
    }

    #[track_caller]
    fn says(&self, words: &[&str]) {
        for word in words {
            assert!(self.texts.iter().any(|text| text == word), "{word} in {:?}", self.texts);
        }
    }
}

#[test]
fn every_way_of_reading_gives_a_picture_and_the_same_answer() {
    let folder = Folder::new();
    for name in ["a.npy", "a.parquet", "a.txt"] {
        folder.run(&format!("generate planted:0.5 --n 300000 --output {name}")).succeeded();
    }
    for flags in [
        "--pattern planted:0.5 --n 2^60 --budget 50000",
        "--pattern planted:0.5 --n 1e9 --within 1.5",
        "--pattern planted:0.5 --n 5e6 --within 1",
        "--pattern planted:0.5 --n 5e6 --budget 100% --max-memory 64MiB",
        "--pattern planted:0.5 --n 5e6 --method paper --lambda 1/8",
        "a.npy",
        "a.npy --io-budget 20%",
        "a.npy --budget 5000",
        "a.parquet",
        "a.parquet --budget 5000",
        "a.txt",
        "a.txt --budget 300000",
    ] {
        let Picture { points, chain, profile, .. } = Picture::of(&folder, flags);
        assert!(points.len() > 100 && chain.len() > 10 && profile.len() > 5, "{flags}");
        assert!(chain.is_sorted_by(|a, b| a.0 == b.0 || a.1 <= b.1), "{flags}");
        assert!(folder.read("out.svg").len() < 100_000, "{flags}");
    }
}

#[test]
fn the_profile_shows_where_the_order_is() {
    let folder = Folder::new();
    let value =
        |row: u32| f64::from(if row < 500_000 { -(row as i32) } else { row as i32 - 2_000_000 });
    folder.write("a.npy", floats(&(0..1_000_000).map(value).collect::<Vec<_>>()));
    for budget in ["100%", "100000"] {
        let flags = format!("a.npy --order decreasing --budget {budget}");
        let Picture { profile, chain, .. } = Picture::of(&folder, &flags);
        let third = profile.len() / 3;
        assert!(profile[..third].iter().all(|&bar| bar > 50.0), "{profile:?}");
        assert!(profile[2 * third..].iter().all(|&bar| bar < 3.0), "{profile:?}");
        assert!(chain.is_sorted_by(|a, b| a.0 == b.0 || a.1 >= b.1));
    }
}

#[test]
fn the_axis_has_the_columns_own_values() {
    let folder = Folder::new();
    let rows = 0..50_000i64;
    let reals: Vec<f64> = rows.clone().map(|row| (row - 25_000) as f64 / 1e5).collect();
    folder.write("reals.npy", floats(&reals));
    let seconds: Vec<u8> = rows.flat_map(|row| (1_704_067_200 + 60 * row).to_le_bytes()).collect();
    folder.write("times.npy", npy("'<M8[s]'", 50_000, &seconds));
    folder.write("spans.npy", npy("'<m8[us]'", 50_000, &seconds));
    for budget in ["100%", "5000"] {
        let picture = |name| Picture::of(&folder, &format!("{name}.npy --budget {budget}"));
        picture("reals").says(&["-0.2", "0", "0.1"]);
        picture("times").says(&["2024-01-08", "value (UTC)"]);
        picture("spans").says(&["00:28:25.000"]);
    }
    let table = "day,at,word\n2021-01-01,08:00,ash\n,09:00,elm\n2021-01-04,12:00,yew\n";
    folder.write("a.csv", table);
    let days = Picture::of(&folder, "a.csv --column day");
    days.says(&["2021-01-02 00:00", "a longest subsequence"]);
    assert!(days.points.len() == 2 && days.points == days.chain);
    Picture::of(&folder, "a.csv --column at").says(&["08:00", "11:00"]);
    Picture::of(&folder, "a.csv --column word --as text").says(&["elm", "word (by rank)"]);
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    folder.write("a.csv", "id,</text><b a='1'>&amp;\u{1}\u{ffff}\n1,5\n2,6\n");
    Picture::of(&folder, "a.csv --column 1").says(&["</text><b a='1'>&amp;\\u{1}\u{fffd}"]);
}

#[test]
fn inputs_with_little_to_show_have_a_picture_too() {
    let folder = Folder::new();
    let inputs: [(&[f64], usize); 4] =
        [(&[], 0), (&[f64::NAN], 0), (&[2.0, 2.0], 1), (&[-f64::INFINITY, 0.0, f64::MAX], 3)];
    for (values, chain) in inputs {
        folder.write("a.npy", floats(values));
        assert_eq!(Picture::of(&folder, "a.npy").chain.len(), chain);
    }
    assert_eq!(Picture::of(&folder, "--pattern sorted --n 1e9 --budget 1").points.len(), 1);
}

#[test]
fn a_pipe_can_be_drawn_to_standard_output() {
    let run = Folder::new().pipe(b"1 4 2 5 3 6\n", "estimate - --plot -").succeeded();
    let picture = Picture::parse(&run.stdout);
    assert_eq!((picture.points.len(), picture.chain.len()), (6, 4));
    assert!(run.stderr.contains("4 of 6"));
}

#[test]
fn a_run_that_fails_leaves_every_file_as_it_was() {
    let folder = Folder::new();
    folder.write("a.csv", "x,y\n1,2\n3,4\n");
    folder.write("in.svg", "1\n2\n");
    folder.write("out.svg", "older");
    folder.run("estimate a.csv --plot out.svg").failed(1, "choose one column");
    folder.run("estimate a.csv -c x --budget 1 --plot out.svg").failed(1, "exceeds --budget");
    folder.run("estimate a.csv -c x --plot out.png").failed(2, "should end in .svg");
    folder.run("estimate a.csv -c x --plot - --json").failed(2, "cannot share");
    folder.run("estimate a.csv -c x --plot nowhere/out.svg").failed(1, "nowhere");
    folder.run("estimate in.svg --plot ./in.svg").failed(2, "would overwrite an input");
    assert_eq!([folder.read("out.svg"), folder.read("in.svg")], ["older", "1\n2\n"]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}
