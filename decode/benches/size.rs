//! Time and memory at 10 and 100 million samples, beside sigrok-cli on the same I²C file. It also
//! checks that the two find the same frames.
//! `cargo bench -p lv52xx-decode` runs it, and needs GNU time and sigrok-cli.

#[expect(dead_code, reason = "the tests use the other formats")]
#[path = "../tests/cli/analyser.rs"]
mod analyser;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use analyser::Capture;
use lv52xx::bus::I2cBus;
use lv52xx::lv52511mn::{Address, Led, Lv52511mn};
use lv52xx_sim::{Model, Part, Protocol, Sim};

const RATE_HZ: u64 = 24_000_000;
/// As PulseView saves them.
const ENTRY_BYTES: usize = 4 << 20;
const RUNS: usize = 3;

/// The driver sends random colours at 400 kHz without a pause, which is the most that the bus holds.
fn busy_bus(samples: usize) -> Capture {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::I2c);
    wires.attach(Part::new(Model::Lv52511mn, 0)).unwrap();
    let mut leds = Lv52511mn::new(I2cBus::new(wires.i2c(400_000)), Address::new(0).unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    while sim.now_ns() < samples as u64 * 1_000_000_000 / RATE_HZ {
        for led in Led::ALL {
            leds.set_color(led, [(); 3].map(|()| random.u8(..)));
        }
        leds.flush().unwrap();
    }
    let mut capture = Capture::of(&wires, RATE_HZ);
    capture.samples.truncate(samples);
    capture
}

/// The most work for the decoder: SCL rings at every edge, and a spare channel has its name too.
fn on_a_breadboard(clean: &Capture) -> Capture {
    let mut capture = clean.clone();
    capture.names.push("SCL_2");
    for (nth, samples) in clean.samples.windows(3).enumerate() {
        capture.samples[nth + 2] ^= (samples[0] ^ samples[1]) & 1;
    }
    capture
}

struct Measure {
    seconds: f64,
    peak_mib: f64,
    output: String,
}

/// The least processor time, user and system, of several runs. Unlike the time on the wall, it
/// changes little with what else the machine does.
fn measure(program: &str, arguments: &[&str], runs: usize, folder: &Path) -> Measure {
    let (output, usage) = (folder.join("output"), folder.join("usage"));
    let once = |_| {
        let mut time = Command::new("time");
        time.args(["--quiet", "--format=%U %S %M", "--output"])
            .arg(&usage);
        time.arg(program)
            .args(arguments)
            .stdout(File::create(&output).unwrap());
        let status = time.status().expect("GNU time is needed");
        assert!(matches!(status.code(), Some(0 | 1)), "{program} failed");
        let usage = fs::read_to_string(&usage).unwrap();
        let figures: Vec<f64> = usage
            .split_whitespace()
            .map(|it| it.parse().unwrap())
            .collect();
        (figures[0] + figures[1], figures[2] / 1024.0)
    };
    let runs: Vec<_> = (0..runs).map(once).collect();
    Measure {
        seconds: runs.iter().map(|run| run.0).fold(f64::MAX, f64::min),
        peak_mib: runs.iter().map(|run| run.1).fold(0.0, f64::max),
        output: fs::read_to_string(output).unwrap(),
    }
}

/// sigrok's annotations, in the form of `--frames`.
fn sigrok_frames(annotations: &str) -> String {
    let mut frames = String::new();
    for (label, hex) in annotations
        .lines()
        .filter_map(|line| line.rsplit_once(": "))
    {
        let byte = u8::from_str_radix(hex, 16);
        if label.ends_with("Address write") {
            frames += &format!("\n{:02x}", byte.unwrap() << 1);
        } else if label.ends_with("Data write") {
            frames += &format!(" {:02x}", byte.unwrap());
        }
    }
    frames.trim_start().to_owned() + "\n"
}

fn main() {
    // `cargo test --all-targets` runs this too, with no optimisation and without this flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("size");
    fs::create_dir_all(&folder).unwrap();
    let path = folder
        .join("capture")
        .into_os_string()
        .into_string()
        .unwrap();
    let decode = |options: &[&str]| {
        let arguments = [&[&path, "--bus", "i2c"], options].concat();
        measure(
            env!("CARGO_BIN_EXE_lv52xx-decode"),
            &arguments,
            RUNS,
            &folder,
        )
    };
    println!("| Samples | Program and file | Time | Peak memory |\n|--:|---|--:|--:|");
    for millions in [10, 100] {
        let print = |name: &str, it: &Measure| {
            let Measure {
                seconds, peak_mib, ..
            } = it;
            println!("| {millions} million | {name} | {seconds:.2} s | {peak_mib:.1} MiB |");
        };
        let capture = busy_bus(millions * 1_000_000);
        fs::write(&path, capture.session(ENTRY_BYTES)).unwrap();
        let arguments = [
            "-i",
            &path,
            "-P",
            "i2c",
            "-A",
            "i2c=address-write:data-write",
        ];
        let sigrok = measure("sigrok-cli", &arguments, 1, &folder);
        print("sigrok-cli, .sr", &sigrok);
        let expected = sigrok_frames(&sigrok.output);
        let frames = |name: &str| {
            let frames = decode(&["--frames"]);
            assert!(
                frames.output == expected,
                "{name} differs from sigrok's frames"
            );
            print(name, &frames);
        };
        frames("`--frames`, .sr");
        let report = |name: &str, problem: &str| {
            let report = decode(&["--chip", "lv52511mn"]);
            let problems = format!("\nProblems\n  {problem}");
            assert!(report.output.contains(&problems), "{name} lacks {problem}");
            print(name, &report);
        };
        report("the whole report, .sr", "None");
        fs::write(&path, on_a_breadboard(&capture).session(ENTRY_BYTES)).unwrap();
        report(
            "the same, with rings and a spare channel",
            "A short pulse on SCL",
        );
        fs::write(&path, capture.vcd(0)).unwrap();
        frames("`--frames`, VCD");
        fs::write(&path, capture.logic_2_csv(0.0)).unwrap();
        frames("`--frames`, Logic 2's CSV");
    }
    fs::remove_dir_all(folder).unwrap();
}
