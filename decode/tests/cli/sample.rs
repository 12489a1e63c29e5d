//! The sample capture of the manual. `UPDATE_SAMPLE=1 cargo test -p lv52xx-decode sample` saves it.

use lv52xx_sim::Protocol;

use crate::analyser::Capture;
use crate::rig::{RATE_HZ, bits, framed, run};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/two-wire.vcd");

/// Two LV52511MNs are to show orange, but the second stays red: one BLANK is a one.
fn sample() -> String {
    let script = [
        framed(&[0x80, 0x00, 0x17, 0x17]),
        framed(&[0x80, 0x06, 0xFF, 0x60]),
        framed(&[0x82, 0x00, 0x17, 0x17]),
        framed(&[0x82, 0x06, 0xFF]) + "01100000 1",
    ];
    let capture = Capture::of(&bits(Protocol::TwoWire, &script.concat()), RATE_HZ);
    "$comment Made on lv52xx-sim. Acquisition with 2/2 channels at 24 MHz $end\n".to_owned()
        + &capture.vcd(0)
}

#[test]
fn the_sample_is_up_to_date() {
    if std::env::var_os("UPDATE_SAMPLE").is_some() {
        std::fs::write(PATH, sample()).unwrap();
    }
    let saved = std::fs::read_to_string(PATH).unwrap();
    assert!(
        saved.lines().eq(sample().lines()),
        "run again with UPDATE_SAMPLE=1"
    );
}

#[test]
fn the_manual_shows_what_the_tool_says_of_the_sample() {
    let run = run(sample(), "--bus 2-wire --chip lv52511mn");
    run.assert_problems(&["A BLANK of one drops the byte 60h"]);
    let manual = include_str!("../../../docs/captures.md").replace("\r\n", "\n");
    assert!(
        manual.contains(&run.out),
        "docs/captures.md lacks\n{}",
        run.out
    );
}
