//! Seeded damage to files, and noise on the wires. The tool always ends with one of its three codes.

use fastrand::Rng;
use lv52xx_sim::{Model, Protocol};

use crate::analyser::Capture;
use crate::rig::{Run, bus_option, i2c, run};

const SEEDS: u64 = 60;

fn capture() -> Capture {
    let frames: [(u8, &[u8]); 2] = [(0x40, &[0x06, 0xC8]), (0x40, &[0x07, 0x55])];
    Capture::of(&i2c(400_000, &[(Model::Lv52511mn, 0)], &frames), 2_000_000)
}

fn damage(file: &mut Vec<u8>, random: &mut Rng) {
    const SPLINTERS: [&str; 12] = [
        "\"",
        "\n",
        ",",
        ";",
        "#",
        "-",
        "e99",
        " $end ",
        "\0",
        "\x1b",
        "é",
        "99999999999999999999",
    ];
    // Headers are short, but most of what can go wrong is in them.
    let reach = if random.bool() {
        file.len()
    } else {
        file.len().min(150)
    };
    let at = random.usize(..=reach);
    let end = file.len().min(at + random.usize(1..20));
    match random.u8(..6) {
        0 => file.truncate(at),
        1 => drop(file.drain(at..end)),
        2 => file[at..end]
            .iter_mut()
            .take(1)
            .for_each(|byte| *byte ^= 1 << random.u8(..8)),
        3 => random.fill(&mut file[at..end]),
        4 => drop(file.splice(at..at, file[at..end].to_vec())),
        _ => drop(file.splice(at..at, SPLINTERS[random.usize(..SPLINTERS.len())].bytes())),
    }
}

#[track_caller]
fn assert_orderly(run: &Run, context: &str) {
    assert!(matches!(run.code, Some(0..=2)), "{context}: {run:?}");
    let lines = usize::from(run.code == Some(2));
    assert_eq!(run.message.lines().count(), lines, "{context}: {run:?}");
    let is_unsafe = |character: char| character.is_control() && character != '\n';
    assert!(
        !run.out.contains(is_unsafe) && !run.message.contains(is_unsafe),
        "{context}"
    );
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    for (format, clean) in capture().in_every_format() {
        let mut refused = 0;
        for seed in 0..SEEDS {
            let (mut random, mut file) = (Rng::with_seed(seed), clean.clone());
            (0..random.u8(1..4)).for_each(|_| damage(&mut file, &mut random));
            let run = run(file, "--bus i2c --chip lv52511mn");
            assert_orderly(&run, &format!("{format}, seed {seed}"));
            refused += u64::from(run.code == Some(2));
        }
        assert!(refused > SEEDS / 4, "{format}");
    }
}

#[test]
fn a_session_with_a_flipped_bit_is_never_misread() {
    let clean = capture().session(100);
    for seed in 0..2 * SEEDS {
        let (mut random, mut file) = (Rng::with_seed(seed), clean.clone());
        file[random.usize(..clean.len())] ^= 1 << random.u8(..8);
        let run = run(file, "--bus i2c --frames");
        assert_orderly(&run, &format!("seed {seed}"));
        let is_right = run.code == Some(0) && run.out == "80 06 c8\n80 07 55\n";
        assert!(is_right || run.code == Some(2), "seed {seed}: {run:?}");
    }
}

#[test]
fn a_letter_in_place_of_a_digit_is_refused_with_its_line() {
    for (format, clean) in capture().in_every_format().into_iter().skip(1) {
        let text = String::from_utf8(clean).unwrap();
        for seed in 0..SEEDS / 4 {
            let mut random = Rng::with_seed(seed);
            let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
            let nth = random.usize(7..lines.len());
            let digits: Vec<_> = lines[nth]
                .match_indices(char::is_numeric)
                .map(|it| it.0)
                .collect();
            let at = random.choice(digits).unwrap();
            lines[nth].replace_range(at..=at, "q");
            let run = run(lines.join("\n"), "--bus i2c");
            assert!(
                run.message.starts_with(&format!("line {}: ", nth + 1)),
                "{format}: {run:?}"
            );
        }
    }
}

#[test]
fn noise_on_the_wires_is_judged() {
    for seed in 0..SEEDS {
        let mut random = Rng::with_seed(seed);
        let bus = [Protocol::I2c, Protocol::ThreeWire, Protocol::TwoWire][seed as usize % 3];
        let mut sample = 0;
        let mut next = || {
            sample ^= [1, 1, 1, 1, 1, 1, 1, 2, 3, random.u8(..8)][random.usize(..10)];
            sample
        };
        let capture = Capture {
            names: vec!["SCLK", "SDATA", "SDEN"],
            samples: (0..1_500).map(|_| next()).collect(),
            rate_hz: 10_u64.pow(random.u32(0..=12)),
        };
        let run = run(
            capture.session(1 << 20),
            &(bus_option(bus) + " --chip lv52511mn"),
        );
        assert_orderly(&run, &format!("seed {seed}"));
        assert_eq!(run.code, Some(1), "seed {seed}: {run:?}");
    }
}
