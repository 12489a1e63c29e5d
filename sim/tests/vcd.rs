//! The waveform file.

mod common;

use std::process::Command;

use common::Bench;
use lv52xx_sim::{Model, Protocol};

#[test]
fn the_dump_starts_from_the_levels_at_which_the_log_was_cleared() {
    let bench = Bench::new(Protocol::ThreeWire, Model::Lv5239ta, 0);
    bench.bits("[");
    bench.sim.clear_logs();
    bench.bits("1]");
    let expected = "\
        $timescale 1 ns $end\n\
        $scope module lv52xx $end\n\
        $var wire 1 a SCLK $end\n\
        $var wire 1 b SDATA $end\n\
        $var wire 1 c SDEN $end\n\
        $var wire 1 d RESET $end\n\
        $upscope $end\n\
        $enddefinitions $end\n\
        #0\n0a\n0b\n1c\n1d\n\
        #1000\n1b\n#1100\n1a\n#1200\n0a\n#1400\n0c\n#2400\n";
    assert_eq!(bench.wires.vcd(), expected);
}

fn sigrok_reads(protocol: Protocol, decoder: &str, annotations: &str) -> String {
    let bench = Bench::new(protocol, Model::Lv52511mn, 1);
    bench.write(&[0x06, 0xA5]);
    let file = format!("{}/{protocol:?}.vcd", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&file, bench.wires.vcd()).unwrap();
    let arguments = ["-I", "vcd", "-i", &file, "-P", decoder, "-A", annotations];
    let output = Command::new("sigrok-cli").args(arguments).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let words = text.lines().map(|line| line.split_once(": ").unwrap().1);
    words.collect::<Vec<_>>().join(", ")
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigrok_decodes_all_three_buses() {
    assert_eq!(
        sigrok_reads(Protocol::I2c, "i2c:scl=SCL:sda=SDA", "i2c=addr-data"),
        "Start, Write, Address write: 41, ACK, Data write: 06, ACK, Data write: A5, ACK, Stop"
    );
    let three_wire = "spi:clk=SCLK:mosi=SDATA:cs=SDEN:cs_polarity=active-high";
    assert_eq!(
        sigrok_reads(Protocol::ThreeWire, three_wire, "spi=mosi-data"),
        "82, 06, A5"
    );
    // After the nine ones, each word is a BLANK and a byte.
    let two_wire = "spi:clk=SCLK:mosi=SDATA:wordsize=9";
    assert_eq!(
        sigrok_reads(Protocol::TwoWire, two_wire, "spi=mosi-data"),
        "1FF, 82, 06, A5"
    );
}
