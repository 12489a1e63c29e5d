//! Holds the seeded programs to the bytes that they sent when `digest.txt` was recorded.
//!
//! This is a test of its own, so that a release can be excused from it and still be judged by the
//! light of the same programs.

use std::{env, fs};

use super::log::Log;
use super::search::Suite;

const BINARY: &str = env!("CARGO_CRATE_NAME");
const HEADER: &str =
    "# For each suite, a hash of each program's frames. See tests/common/digest.rs.";

/// 32-bit FNV-1a, of each frame's bus, length and bytes.
fn hash(log: &Log) -> String {
    let mut hash = 0x811C_9DC5_u32;
    for (bus, bytes) in &log.frames {
        for &byte in [*bus as u8, bytes.len() as u8].iter().chain(bytes) {
            hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        }
    }
    format!("{hash:08x}")
}

fn line_of(suite: &Suite) -> String {
    let hashes = Vec::from_iter(suite.logs().iter().map(hash));
    format!("{} {}\n", suite.name, hashes.join(" "))
}

/// With `LV52XX_DIGEST=record` this writes the file, and with `SUITE/SEED` it prints that program.
pub fn check(suites: &[&Suite]) {
    let path = format!("{}/tests/{BINARY}/digest.txt", env!("CARGO_MANIFEST_DIR"));
    let lines = || suites.iter().map(|suite| line_of(suite));
    match env::var("LV52XX_DIGEST").as_deref() {
        Ok("record") => {
            fs::write(path, format!("{HEADER}\n{}", String::from_iter(lines()))).unwrap()
        }
        Ok(program) => {
            let (name, seed) = program.split_once('/').expect("`record` or `SUITE/SEED`");
            let suite = suites.iter().find(|suite| suite.name == name);
            suite.expect("no such suite").show(seed.parse().unwrap());
        }
        // With another width of `usize`, fastrand draws other programs.
        Err(_) if usize::BITS != 64 => {}
        Err(_) => compare(&fs::read_to_string(path).unwrap(), lines()),
    }
}

fn compare(recorded: &str, lines: impl Iterator<Item = String>) {
    let (mut recorded, mut differing) = (recorded.lines().skip(1), Vec::new());
    for line in lines {
        let (name, hashes) = line.split_once(' ').unwrap();
        let old = recorded.next().and_then(|old| old.strip_prefix(name));
        let [old, new] =
            [old.unwrap_or(""), hashes].map(|it| Vec::from_iter(it.split_whitespace()));
        let seeds = (0..old.len().max(new.len())).filter(|&seed| old.get(seed) != new.get(seed));
        differing.extend(seeds.map(|seed| format!("{name}/{seed}")));
    }
    differing.extend(recorded.map(|gone| format!("{}/0", gone.split(' ').next().unwrap())));
    if let Some(first) = differing.first() {
        let command = format!("cargo test --all-features --test {BINARY} digest");
        panic!(
            "Programs that send other bytes than tests/{BINARY}/digest.txt has: {}. The first is {first}.\n\
             To find the call, compare what this prints before and after your change:\n    \
             LV52XX_DIGEST={first} {command} -- --nocapture\n\
             If the old bytes were wrong, or the programs or fastrand have changed, record anew:\n    \
             LV52XX_DIGEST=record {command}",
            differing.len()
        );
    }
}
